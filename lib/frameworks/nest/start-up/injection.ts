import { instanceOf } from "../../../source/evaluate/classes.js";
import { Frame } from "../../../source/evaluate/frame.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { isNullish } from "../../../source/values/questions.js";
import { isCall, makerOf } from "../../../source/values/terms.js";
import {
  force,
  type Injector,
  type ObjectValue,
  UNDEFINED,
  unknown,
  type Value,
} from "../../../source/values/value.js";
import { argumentOfDecorator, decoratorsOf, named, nestNameOf } from "../decorators.js";

/** `forwardRef(() => X)` is `X`. */
export function withoutForwardRef(value: Value): Value {
  if (!isCall(value) || nestNameOf(makerOf(value)) !== "forwardRef") return value;
  const getter = force(value.call.args[0]?.value ?? UNDEFINED);
  return getter.kind === "function" ? force(new Frame(getter).returned) : unknown();
}

function tokenOf(value: Value): unknown {
  return value.kind === "primitive" ? value.value : value;
}

/** What Nest's container supplies, given the `{ provide, use… }` objects of an application. */
export class Container {
  private byToken?: Map<unknown, ObjectValue[]>;
  private readonly resolving = new Set<ObjectValue>();

  constructor(private readonly providers: readonly ObjectValue[]) {}

  readonly injector: Injector = (declared, decorators, scope) => {
    const [inject] = named(decoratorsOf(decorators, scope, { name: "constructor", index: 0 }), "Inject");
    const given = withoutForwardRef(argumentOfDecorator(inject));
    const token = isNullish(given) ? declared : given;
    if (this.providersOf(token).length === 0 && (token === declared || token.kind !== "class")) {
      return token === declared || declared.kind === "term"
        ? undefined
        : unknown("its injection token has no provider in sight");
    }
    return this.resolve(token);
  };

  /** What is injected for a token. */
  resolve(token: Value): Value {
    const [first, ...others] = this.providersOf(token).map((provider) => this.provided(provider));
    if (first) return others.every((other) => other === first) ? first : unknown("several providers have its token");
    return token.kind === "class" ? instanceOf(token, this.injector) : token;
  }

  /** What one provider makes. An installed class stands for its instance. */
  provided(provider: ObjectValue): Value {
    if (this.resolving.has(provider)) return unknown("its providers form a cycle");
    this.resolving.add(provider);
    const value = this.make(provider);
    this.resolving.delete(provider);
    return value;
  }

  private make(provider: ObjectValue): Value {
    const [useClass, useExisting, useValue, useFactory] = ["useClass", "useExisting", "useValue", "useFactory"].map(
      (key) => (provider.properties.has(key) ? propertyOf(provider, key) : undefined),
    );
    if (useClass) return useClass.kind === "class" ? instanceOf(useClass, this.injector) : useClass;
    if (useExisting) return this.resolve(withoutForwardRef(useExisting));
    return useValue ?? (useFactory?.kind === "function" ? force(new Frame(useFactory).returned) : unknown());
  }

  private providersOf(token: Value): readonly ObjectValue[] {
    this.byToken ??= this.providers.reduce((index, provider) => {
      const key = tokenOf(propertyOf(provider, "provide"));
      return index.set(key, [...(index.get(key) ?? []), provider]);
    }, new Map<unknown, ObjectValue[]>());
    return token.kind === "unknown" ? [] : (this.byToken.get(tokenOf(token)) ?? []);
  }
}
