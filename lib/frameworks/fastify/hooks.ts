/** The hooks that run before a handler, in order. */
export const EARLY_HOOKS = ["onRequest", "preParsing", "preValidation", "preHandler"];
/** All that run for a request, in order. */
export const HOOKS = [...EARLY_HOOKS, "preSerialization", "onSend", "onResponse"];

/** The hook whose name differs from this one only by its case, a last `s`, or a word that other frameworks use. */
export function hookMeantBy(written: string): string | undefined {
  const plain = (name: string): string =>
    name
      .toLowerCase()
      .replace(/[_-]|s$/g, "")
      .replace(/^before/, "pre")
      .replace(/handle$/, "handler");
  return HOOKS.find((name) => name !== written && plain(name) === plain(written));
}

/** Marks the slot of a hook that is a route's option by itself. Fastify does not check such a one at start-up. */
export const UNCHECKED = " alone";

export function hookNameOf(slot = ""): string {
  return slot.replace(UNCHECKED, "");
}

/** Whether a hook is given the payload between the reply and `done`. */
export function takesPayload(slot: string | undefined): boolean {
  return /^(?:preParsing|preSerialization|onSend)$/.test(hookNameOf(slot));
}
