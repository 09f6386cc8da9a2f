import type { ExprOf, JavaClass, Method, Variable } from "../syntax/syntax.ts";
import { evaluate, isInstance } from "./expressions.ts";
import { callLibrary, decoded, unknownResult } from "./jdk.ts";
import type { Frame, Machine } from "./machine.ts";
import { camelCase, nameAfter, offerName, RANK, withoutVerb } from "./names.ts";
import { execute, withTarget } from "./statements.ts";
import { hasReads, readsOf, type Group, type Recursion, type Step } from "./steps.ts";
import { callStream, type Call } from "./stream-calls.ts";
import { emitOn, mentionsStream, newStream, streamOf } from "./streams.ts";
import {
  binary,
  constant,
  fieldTerm,
  nextId,
  operandsOf,
  outcomesOf,
  readsIn,
  traitsOf,
  unknown,
  type Term,
} from "./terms.ts";
import { classOf, declare, fieldCell, label, readField } from "./variables.ts";

const CHECKSUMS = { CRC32: "crc32", CRC32C: "crc32c", Adler32: "adler32" } as const;
const PLAIN_TYPES = /^(?:byte|short|int|long|char|boolean|String)$/;

export function inFrame<Result>(machine: Machine, method: Method, self: Term, run: (frame: Frame) => Result): Result {
  machine.frames.push({ method, self, variables: new Map(), targets: [] });
  const result = run(machine.frame);
  machine.frames.pop();
  return result;
}

function runBody(machine: Machine, method: Method, self: Term, args: Term[]): { result: Term; isRecursive?: boolean } {
  return inFrame(machine, method, self, (frame) => {
    method.params.forEach((param, i) => declare(machine, param, args[i] ?? unknown(), method.line, RANK.parameter));
    const result = withTarget(
      machine,
      (how) => how === "return",
      () => method.body && execute(machine, method.body),
    );
    return { result, isRecursive: frame.isRecursive };
  });
}

/** A short loop over groups of 7 bits is a varint, whatever it is called. */
function callVarint(machine: Machine, method: Method, self: Term, args: Term[], line: number): Term | undefined {
  const { text, returns, params } = method;
  const isVarint = text.length < 1500 && /0x7fL?\b|\b127\b/i.test(text) && /(?:>>>?=?|\+=?|\*) ?7\b|\b7 ?\*/.test(text);
  if (!isVarint || !/\b(?:while|for)\b/.test(text) || /<<=? ?7\b/.test(text)) return undefined;
  const trial = machine.attempt(() => runBody(machine, method, self, args));
  const reads = readsOf(trial.steps);
  if (reads.length === 0 || !reads.every(({ shape, value }) => value || /Byte$/.test(shape.read ?? "")))
    return undefined;
  const valueAt = params.findIndex(({ type }) => type === "int" || type === "long");
  const isWriter = machine.direction === "writes";
  const read = (isWriter ? params[valueAt]?.type : returns) === "long" ? "readVarLong" : "readVarInt";
  const shape =
    /\^/.test(text) && /(?:>>>|<<) ?1\b/.test(text) ? ({ read, zigzag: true } as const) : ({ read } as const);
  const stream = { channel: reads[0].channel, origin: "", family: "text" } as const;
  return fieldTerm(emitOn(machine, stream, { line, shape, written: isWriter ? args[valueAt] : undefined }));
}

/** A method that calls itself becomes a type. A reader's plain arguments become its parameters. */
function defineRecursion(machine: Machine, method: Method, self: Term, args: Term[]): Recursion {
  const isWriter = machine.direction === "writes";
  const isParameter = ({ type }: Variable, i: number): boolean =>
    !isWriter && PLAIN_TYPES.test(type ?? "") && args[i]?.kind !== "unknown";
  const bare =
    /^(?:read|write|parse|decode|encode|load|save)(?:From|To|Fields)?$/.test(method.name) || method.isConstructor;
  const channel = args.map((arg) => streamOf(machine, arg)).find(Boolean)?.channel ?? machine.main;
  const name = camelCase(
    (bare && (method.returns !== "void" ? method.returns : undefined)) ||
      (bare && method.owner.name) ||
      withoutVerb(method.name),
  );
  const type: Recursion = {
    name,
    params: method.params.filter(isParameter).map((param) => param.name),
    steps: [],
    channel,
  };
  machine.recursions.set(method, type);
  const symbols = method.params.map((param, i): Term => {
    if (isParameter(param, i))
      return { kind: "parameter", name: param.name, type: param.type, key: `param${nextId()}` };
    return args[i] && streamOf(machine, args[i]) ? args[i] : unknown();
  });
  const receiver =
    isWriter && !traitsOf(self).isClass && args.some((arg) => streamOf(machine, arg))
      ? unknown({ type: method.owner.name })
      : self;
  type.steps = machine.attempt(() => runBody(machine, method, receiver, symbols)).steps;
  return type;
}

function useRecursion(
  machine: Machine,
  type: Recursion,
  method: Method,
  { receiver, args, line }: Omit<Call, "name" | "isDiscarded">,
): Term {
  const channel = args.map((arg) => streamOf(machine, arg)).find(Boolean)?.channel ?? type.channel ?? machine.main;
  const given = type.params.map((name) => args[method.params.findIndex((param) => param.name === name)] ?? unknown());
  const read = machine.emit({ line, channel, shape: {}, call: { type, args: given } });
  const subject = [...args.filter((arg) => !streamOf(machine, arg)), receiver]
    .map(traitsOf)
    .find(({ name, isClass }) => name && !isClass);
  if (machine.direction === "writes") offerName(read, subject?.name, RANK.guess);
  return unknown({ from: [read], type: method.returns });
}

/** What a helper does to an object is a group; a helper for one plain value leaves its fields among the caller's. */
function placeSteps(
  machine: Machine,
  method: Method,
  steps: Step[],
  subjects: Term[],
  result: Term,
  line: number,
): void {
  const isObject = (term: Term): boolean => {
    const { type, isClass } = traitsOf(term);
    const known = machine.classes.named(type);
    return (
      Boolean(known && !known.constants) &&
      !isClass &&
      term.key !== machine.frame?.self.key &&
      !machine.streams.has(term.key)
    );
  };
  const objects = subjects
    .filter(isObject)
    .filter(
      (term) => !/Reader|Writer|Codec|coder|Parser|Input|Output|Stream|Connection/.test(traitsOf(term).type ?? ""),
    );
  const [subject] = [...outcomesOf(result).filter((outcome) => traitsOf(outcome).isExact), ...objects];
  if (!subject || !hasReads(steps) || machine.frames.length === 0) {
    for (const step of steps) machine.steps.push(step);
    if (!hasReads(steps) || machine.frames.length === 0) return;
    for (const read of readsOf(steps))
      if (read.rank && !read.written && result.kind !== "unknown") read.rank = Math.min(read.rank, RANK.insideHelper);
    if (withoutVerb(method.name) !== method.name) nameAfter(result, withoutVerb(method.name), RANK.guess);
    return;
  }
  const group: Group = { kind: "group", line, steps };
  const { name, type } = traitsOf(subject);
  offerName(
    group,
    (objects.includes(subject) && name) ||
      camelCase(method.returns && method.returns !== "void" ? method.returns : (type ?? "")),
    RANK.guess,
  );
  for (const outcome of [...outcomesOf(result), ...(method.isConstructor ? [subject] : [])])
    if (outcome.kind === "unknown") outcome.group = group;
  machine.steps.push(group);
}

/** Runs a method of the source in place of its call. */
export function invoke(machine: Machine, method: Method, self: Term, args: Term[], line: number): Term {
  if (machine.frames.length > 0) machine.called.add(method);
  const known = machine.recursions.get(method);
  if (known) return useRecursion(machine, known, method, { receiver: self, args, line });
  const running = machine.frames.find((frame) => frame.method === method);
  if (running) return ((running.isRecursive = true), unknown({ type: method.returns }));
  const varint = callVarint(machine, method, self, args, line);
  if (varint) return varint;
  let outcome: ReturnType<typeof runBody> = { result: unknown() };
  const steps = machine.collect(() => (outcome = runBody(machine, method, self, args)));
  if (outcome.isRecursive && hasReads(steps)) {
    return useRecursion(machine, defineRecursion(machine, method, self, args), method, { receiver: self, args, line });
  }
  const { result } = outcome;
  if (result.kind === "unknown")
    Object.assign(result, {
      type: result.type ?? method.returns,
      from: result.from?.length ? result.from : readsIn(...args),
    });
  placeSteps(machine, method, steps, [self, ...args], result, line);
  return result;
}

/** Among overloads, the one whose parameter types fit best. */
function bestOf(machine: Machine, methods: Method[], args: Term[]): Method | undefined {
  function fit({ type = "" }: Variable, i: number): number {
    const [arg] = outcomesOf(args[i]);
    if (arg?.kind === "constant")
      return Number(typeof arg.value === "string" ? type === "String" : /^[a-z]+$/.test(type));
    const given = traitsOf(arg).type;
    const isStream = arg !== undefined && streamOf(machine, arg) !== undefined;
    return given === type ? 2 : Number(isStream && /Input|Output|Buf/.test(type));
  }
  const score = ({ params }: Method): number => params.reduce((sum, param, i) => sum + fit(param, i), 0);
  return methods.length > 1 ? methods.toSorted((a, b) => score(b) - score(a))[0] : methods[0];
}

function initialize(machine: Machine, type: JavaClass, object: Term, args: Term[], line: number): void {
  const constructors = type.methods.filter((method) => method.isConstructor && method.params.length === args.length);
  const { components = [] } = type;
  const isCanonical = type.components?.length === args.length && !args.some((arg) => streamOf(machine, arg));
  const chosen = isCanonical ? undefined : bestOf(machine, constructors, args);
  if (chosen) return void invoke(machine, chosen, object, args, line);
  for (const [i, component] of components.slice(0, args.length).entries()) {
    machine.set(fieldCell(machine, object, component.name), label(machine, args[i], component, RANK.parameter, line));
  }
}

export function construct(machine: Machine, type: JavaClass, args: Term[], line: number): Term {
  const object = unknown({ type: type.name, isExact: true, from: readsIn(...args) });
  initialize(machine, type, object, args, line);
  return object;
}

function noteUnseen(machine: Machine, { name, args, line }: Omit<Call, "receiver" | "isDiscarded">): void {
  const isOurs = (arg: Term): boolean => {
    const { type = "" } = traitsOf(arg);
    return streamOf(machine, arg) !== undefined && !(machine.direction === "reads" ? /Output/ : /Input/).test(type);
  };
  const isOtherWay = (machine.direction === "reads" ? /^write/ : /^read/).test(name);
  if (
    !args.some(isOurs) ||
    isOtherWay ||
    /^(?:add|close\w*|release|print\w*|requireNonNull|fire\w+|writeAndFlush)$/.test(name)
  )
    return;
  machine.note(
    line,
    "unfollowed",
    `${name}() gets the stream but is not in this source; what it ${machine.direction} is left out. Paste it too.`,
  );
}

export function evaluateNew(machine: Machine, typeName: string, args: Term[], line: number): Term {
  const type = machine.classes.named(typeName);
  if (type) return construct(machine, type, args, line);
  const text =
    typeName === "String" ? decoded(machine, args[0], args.length % 2 ? undefined : args.at(-1), line) : undefined;
  const made = text ?? newStream(machine, typeName, args, line);
  if (made) return made;
  const [, algorithm] = Object.entries(CHECKSUMS).find(([name]) => name === typeName) ?? [];
  if (algorithm) return unknown({ checksum: { algorithm, over: [] } });
  if (typeName === "Thread") traitsOf(args[0]).closure?.run([]);
  if (!/Writer$|^PrintStream$/.test(typeName) || machine.direction === "writes")
    noteUnseen(machine, { name: `new ${typeName}`, args, line });
  const isContainer = /List$|Map$|Set$|Deque$|Builder$|Buffer$/.test(typeName);
  const isCopy = isContainer && args.length === 1 && /List|Map|Set|Collection/.test(traitsOf(args[0]).type ?? "");
  if (isCopy) return args[0];
  if (!isContainer) for (const arg of args) nameAfter(arg, camelCase(typeName), RANK.guess);
  return unknown({
    type: typeName,
    isExact: !isContainer && args.length > 1,
    from: isContainer ? [] : readsIn(...args),
  });
}

/** A call on an abstract type is a choice among the classes that implement it. */
function callOverridden(machine: Machine, kinds: JavaClass[], call: Call): Term {
  const [kind, ...others] = kinds;
  if (!kind) return machine.reject(call.line);
  const receiver = unknown(
    { ...traitsOf(call.receiver), name: camelCase(kind.name), type: kind.name, isExact: true },
    `${call.receiver.key} as ${kind.name}`,
  );
  const test = isInstance(machine, call.receiver, kind.name);
  return machine.choose(
    call.line,
    test,
    () => dispatch(machine, { ...call, receiver }),
    () => callOverridden(machine, others, call),
  );
}

function callSource(machine: Machine, type: JavaClass | undefined, call: Call): Term | undefined {
  const { receiver, name, args, line } = call;
  if (!type) return undefined;
  const methods = machine.classes.methods(type, name, args.length);
  const method = bestOf(
    machine,
    methods.filter(({ body }) => body),
    args,
  );
  const { isExact, isClass } = traitsOf(receiver);
  const isSettled = isExact || isClass || (receiver.key === machine.frame.self.key && !type.isAbstract) || call.isSuper;
  const kinds = methods.length > 0 && !isSettled ? machine.classes.concreteKinds(type) : [];
  machine.spend(line, kinds.length + (machine.classes.all.length >> 4));
  const isOverridden = kinds.some((kind) => machine.classes.methods(kind, name, args.length)[0] !== methods[0]);
  if (method && !isOverridden) return invoke(machine, method, receiver, args, line);
  if (args.length === 0 && type.components?.some((component) => component.name === name))
    return readField(machine, receiver, name, line);
  return isOverridden ? callOverridden(machine, kinds, call) : undefined;
}

function dispatch(machine: Machine, call: Call): Term {
  const { receiver, name, args, line } = call;
  const [test, then, otherwise] = operandsOf(receiver, "?:");
  if (test && outcomesOf(receiver).some((outcome) => classOf(machine, outcome))) {
    const on = (side: Term) => (): Term =>
      side.kind === "never" || side.key === "null"
        ? machine.reject(line)
        : dispatch(machine, { ...call, receiver: side });
    return machine.choose(line, test, on(then), on(otherwise));
  }
  const result =
    traitsOf(receiver).closure?.run(args) ??
    callSource(machine, classOf(machine, receiver), call) ??
    callStream(machine, call) ??
    callLibrary(machine, call);
  if (result) return result;
  const stream = /^(?:read|write)Var(?:Int|Long)$/.test(name) && args[0] && streamOf(machine, args[0], true);
  if (stream) {
    machine.note(line, "warning", `${name}() is not in this source; it is taken to be a base-128 varint.`);
    return callStream(machine, { ...call, receiver: args[0], args: args.slice(1) }) ?? unknown();
  }
  for (const { closure } of args.map(traitsOf)) {
    if (!closure) continue;
    if (/^(?:submit|execute|runAsync|supplyAsync|start\w*)$/.test(name)) closure.run([]);
    else if (name === "ifPresent")
      machine.branch(line, binary("!=", receiver, constant(null)), () => closure.run([receiver]));
    else if (mentionsStream(closure.text, machine.direction)) {
      machine.note(line, "unfollowed", `When ${name}() runs its lambda is not known; the calls in it are left out.`);
    }
  }
  noteUnseen(machine, call);
  return unknownResult(call);
}

export function evaluateCall(
  machine: Machine,
  { object, name, args: given, line }: ExprOf<"call">,
  isDiscarded: boolean,
): Term {
  const { self, method } = machine.frame;
  const target = object && evaluate(machine, object);
  const args = given.map((arg) => evaluate(machine, arg));
  const parent = machine.classes.lineage(method.owner).at(1);
  const call: Call = { receiver: target ?? self, name, args, line, isDiscarded };
  if (!object && (name === "this" || name === "super")) {
    const type = name === "this" ? method.owner : parent;
    const wrapped = !type && args[0] && streamOf(machine, args[0]);
    if (wrapped) machine.streams.set(self.key, wrapped);
    if (type) initialize(machine, type, self, args, line);
    return unknown();
  }
  if (object?.kind === "name" && object.name === "super") {
    const result = callSource(machine, parent, { ...call, isSuper: true }) ?? callStream(machine, call);
    if (!result) noteUnseen(machine, { ...call, name: `super.${name}` });
    return result ?? unknown();
  }
  const owner =
    !object &&
    machine.classes
      .surroundings(method.owner)
      .find((type) => machine.classes.methods(type, name, args.length).length > 0);
  return dispatch(
    machine,
    owner && owner !== method.owner ? { ...call, receiver: unknown({ type: owner.name }, "this") } : call,
  );
}

export function closureOf(machine: Machine, expression: ExprOf<"lambda" | "reference">): Term {
  const { line } = expression;
  if (expression.kind === "reference") {
    const { name } = expression;
    const receiver = evaluate(machine, expression.object);
    const { type = "", isClass } = traitsOf(receiver);
    function run(args: Term[]): Term {
      if (name === "new") return evaluateNew(machine, type, args, line);
      const isUnbound =
        isClass &&
        args.length > 0 &&
        machine.classes.methods(machine.classes.named(type), name, args.length).length === 0;
      const given = isUnbound ? args.slice(1) : streamOf(machine, receiver) ? args.slice(0, 1) : args;
      return dispatch(machine, {
        receiver: isUnbound ? args[0] : receiver,
        name,
        args: given,
        line,
        isDiscarded: false,
      });
    }
    return unknown({ closure: { run, text: `.${name}(` } });
  }
  const { self, method, variables } = machine.frame;
  const captured = new Map(variables);
  const run = (args: Term[]): Term =>
    inFrame(machine, method, self, (frame) => {
      frame.variables = new Map(captured);
      expression.params.forEach((name, i) => declare(machine, { name }, args[i] ?? unknown(), line));
      return withTarget(
        machine,
        (how) => how === "return",
        () => execute(machine, expression.body),
      );
    });
  return unknown({ closure: { run, text: expression.text } });
}
