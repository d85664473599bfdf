// A request in the fragment of a link. All of it is text for the model reader, and none is code.

const LONGEST = 200_000;
const TEXTS = ["question", "method", "combination", "unit"];
const FLAGS = ["numbers", "second_order", "wait"];

export function fragmentOf(request) {
  const bytes = Array.from(new TextEncoder().encode(request.model), (b) => String.fromCharCode(b));
  const model = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const given = [...TEXTS, ...FLAGS].filter((name) => request[name]).map((n) => [n, request[n]]);
  return `#${new URLSearchParams([["size", model.length], ...given, ["model", model]])}`;
}

export function requestIn(fragment) {
  const given = new URLSearchParams(fragment.slice(1));
  if (!given.has("model") && !given.has("size")) return null;
  if (fragment.length > LONGEST) throw new Error("This link is too long. Ask for the model file.");
  try {
    // A model that is cut short may still be one, with a load missing.
    if (Number(given.get("size")) !== given.get("model").length) throw new Error();
    const binary = atob(given.get("model").replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (each) => each.charCodeAt(0));
    return Object.fromEntries([
      ["model", new TextDecoder("utf-8", { fatal: true }).decode(bytes)],
      ...TEXTS.map((name) => [name, given.get(name) ?? ""]),
      ...FLAGS.map((name) => [name, given.has(name)]),
    ]);
  } catch {
    throw new Error("This link is damaged. Ask for it again, whole.");
  }
}
