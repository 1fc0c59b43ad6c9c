import jsonmend = require("jsonmend");

// @ts-expect-error The result is text.
const count: number = jsonmend.repair("[1,]");
export = count;
