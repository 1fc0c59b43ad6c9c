// A worker that checks sign-ups against a JSON Schema, with no `eval` and no Node compatibility.
// Usage: bundle it as an ES module, and run it in workerd.
import { parseRequest, problemResponse } from "jsonmend/http";
import { jsonSchema } from "jsonmend/schema";

const schema = jsonSchema<{ email: string }>({
  type: "object",
  properties: { email: { type: "string", format: "email" } },
  required: ["email"],
});

export default {
  async fetch(request: Request): Promise<Response> {
    try {
      const { email } = await parseRequest(request, { schema, maxBytes: 4096, timeout: 5000 });
      return Response.json({ welcome: email }, { status: 201 });
    } catch (error) {
      return problemResponse(error);
    }
  },
};
