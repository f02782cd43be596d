import type { CallExpression, NewExpression } from "oxc-parser";
import type { SourceFile } from "../files/source-file.js";
import { type ClassValue, type Condition, either, type Lazy, UNDEFINED, unknown, type Value } from "../values/value.js";
import type { Interpreter } from "./interpreter.js";

/** Where an expression is evaluated. */
export interface Scope {
  readonly interpreter: Interpreter;
  readonly file: SourceFile;
  /** Start-up code runs: it assigns, and its calls are recorded. Request-time code is only looked at. */
  readonly runs: boolean;
  readonly self: Value;
  /** The class whose method this is, for `super`. */
  readonly home: ClassValue | undefined;
  /** The variable that `name` means at this offset. `later` asks for it as it is once start-up is over. */
  lookup(name: string, offset: number, later: boolean): Lazy | undefined;
  assign(name: string, value: Lazy): void;
  /** Where code does not run, a call is the same each time that it is looked at. */
  resultOf?(call: CallExpression | NewExpression): Lazy;
}

interface Variable {
  value: Lazy;
  readonly declaredUnder: Condition | undefined;
  readonly constant: boolean;
}

/** What a block sees of the code around it. */
export type OuterScope = Pick<Scope, "lookup" | "assign">;

type Surroundings = Pick<Scope, "interpreter" | "file" | "self" | "home">;

/** The variables of one block of start-up code. */
export class Environment implements Scope {
  readonly runs = true;
  readonly interpreter: Interpreter;
  readonly file: SourceFile;
  readonly self: Value;
  readonly home: ClassValue | undefined;
  /** It is the body of a function or module, to which the `var`s of its blocks belong. */
  isBody = false;
  private readonly variables = new Map<string, Variable>();

  constructor(
    private readonly parent: OuterScope,
    { interpreter, file, self, home }: Surroundings,
  ) {
    this.interpreter = interpreter;
    this.file = file;
    this.self = self;
    this.home = home;
  }

  static inside(parent: Scope, self = parent.self, home = parent.home): Environment {
    return new Environment(parent, { interpreter: parent.interpreter, file: parent.file, self, home });
  }

  has(name: string): boolean {
    return this.variables.has(name);
  }

  declare(name: string, value: Lazy = UNDEFINED, constant = true): void {
    this.variables.set(name, { value, constant, declaredUnder: this.interpreter.condition });
  }

  declareVar(name: string, value: Lazy): void {
    if (!this.isBody && this.parent instanceof Environment) this.parent.declareVar(name, value);
    else if (!this.has(name)) this.declare(name, value, false);
    else if (value !== UNDEFINED) this.assign(name, value);
  }

  lookup(name: string, offset: number, later: boolean): Lazy | undefined {
    const variable = this.variables.get(name);
    if (!variable) return this.parent.lookup(name, offset, later);
    const mayChange = later && !variable.constant && this.interpreter.isReassigned(this.file, name);
    return mayChange ? unknown(`\`${name}\` is assigned more than once`) : variable.value;
  }

  assign(name: string, value: Lazy): void {
    const variable = this.variables.get(name);
    if (!variable) return this.parent.assign(name, value);
    variable.value = variable.declaredUnder === this.interpreter.condition ? value : either([variable.value, value]);
  }
}
