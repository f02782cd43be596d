import { type PathPiece, pieceOf } from "../../../model/route-path.js";
import { defaultStringOf, type Element, implies } from "../../../source/values/questions.js";
import type { Condition } from "../../../source/values/value.js";
import type { Layer, LayerFacts, MountLayer, Router } from "./tree.js";

/** One place at which a router is mounted. */
export interface Place {
  readonly router: Router;
  readonly parent: Place | undefined;
  readonly mount: Layer<MountLayer> | undefined;
  /** What comes before the paths of its layers. */
  readonly pieces: readonly PathPiece[];
  readonly condition: Condition | undefined;
  readonly batch: object | undefined;
}

/** A layer at one of its router's places. */
export interface Entry<Facts extends LayerFacts = LayerFacts> {
  readonly layer: Layer<Facts>;
  readonly place: Place;
  /** Its position among all the entries of the application. */
  readonly index: number;
  readonly condition: Condition | undefined;
  readonly batch: object | undefined;
}

export interface Stack {
  /** The layers of a router and of all that is mounted on it, in the order in which a request meets them. */
  readonly entries: Entry[];
  /** Those that were added to a router after its routes had been copied. */
  readonly missed: Entry[];
}

// Mounting each router twice on the next would double the entries at every level.
const MOST_ENTRIES = 200_000;

export function stackOf(root: Router, outside: readonly PathPiece[]): Stack {
  const stack: Stack = { entries: [], missed: [] };
  const visit = (place: Place): void => {
    const conditionOf = conditionsUnder(place.condition);
    for (const layer of place.router.layers) {
      if (stack.entries.length >= MOST_ENTRIES) return;
      const [condition, batch] = [conditionOf(layer.condition), layer.batch ?? place.batch];
      const entry = { layer, place, index: stack.entries.length, condition, batch };
      const isMissed = isAddedTooLate(layer, place);
      (isMissed ? stack.missed : stack.entries).push(entry);
      if (isMissed || layer.kind !== "mount" || placesAround(place).some(({ router }) => router === layer.router))
        continue;
      const path = layer.path ? [pieceFor("mount", layer.path)] : [];
      const pieces = [...place.pieces, ...layer.base, ...path, ...prefixOf(layer.router)];
      visit({ router: layer.router, parent: place, mount: layer, pieces, condition, batch });
    }
  };
  const pieces = [...outside, ...prefixOf(root)];
  visit({ router: root, parent: undefined, mount: undefined, pieces, condition: undefined, batch: undefined });
  return stack;
}

function prefixOf({ prefix }: Router): PathPiece[] {
  return prefix ? [prefix] : [];
}

/** Imports are read when first wanted, so only the calls of one block are known to come in the order recorded. */
function isAddedTooLate({ call }: Layer, { mount }: Place): boolean {
  return mount?.copies === true && call.scope === mount.call.scope && call.order > mount.call.order;
}

/** Gives the one condition that stands for both a mount's and a layer's. */
function conditionsUnder(outer: Condition | undefined): (own: Condition | undefined) => Condition | undefined {
  const combined = new Map<Condition, Condition>();
  return (own) => {
    if (!own || implies(own, outer)) return own ?? outer;
    const both = combined.get(own) ?? { outer };
    combined.set(own, both);
    return both;
  };
}

/** A piece of a path. A prefix that is a setting counts as its fallback, which is what the application ships with. */
export function pieceFor(role: PathPiece["role"], { value, span }: Element): PathPiece {
  const piece = pieceOf(role, value, span);
  const text = piece.text ?? (role === "own" ? undefined : defaultStringOf(value));
  return text === piece.text ? piece : { role, text, span };
}

/** A place and those around it, innermost first. */
export function placesAround(innermost: Place): Place[] {
  const places: Place[] = [];
  for (let place: Place | undefined = innermost; place; place = place.parent) places.push(place);
  return places;
}

/** The place to which the filters and error handlers that are added here belong. */
export function scopeOf(place: Place): Place {
  return place.router.sharesScope && place.parent ? scopeOf(place.parent) : place;
}

export function entriesOf<Kind extends LayerFacts["kind"]>(
  entries: readonly Entry[],
  ...kinds: Kind[]
): Entry<Extract<LayerFacts, { kind: Kind }>>[] {
  const isWanted = (entry: Entry): boolean => (kinds as string[]).includes(entry.layer.kind);
  return entries.filter(isWanted) as Entry<Extract<LayerFacts, { kind: Kind }>>[];
}
