// A module whose loading never ends, though its thread lives on.
setInterval(() => {}, 1000);
await new Promise(() => {});
export {};
