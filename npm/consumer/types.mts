import { parse } from "jsonmend";
import { shape } from "jsonmend/schema";

const user = parse("{}", { schema: shape({ name: "string" }) });
export const name: string = user.name;
// @ts-expect-error The shape has no such key.
export const age = user.age;
