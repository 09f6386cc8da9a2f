import { expect, test } from "vitest";
import { unescapeText } from "../../data/wording.ts";
import { CHAT } from "../course/framing.ts";
import { LESSONS } from "../course/course.ts";
import { showMessage, utf8 } from "../notation.ts";
import { cutsOf, moveCut, toggleCut } from "./cuts.ts";
import { pairUp } from "./pairing.ts";
import { RECEIVERS } from "./readers.ts";
import { transmit } from "./senders.ts";
import { simulate } from "./simulate.ts";

function run(id, plan, messages = CHAT, stray = "") {
  const bytes = (typed) => utf8(unescapeText(typed));
  const sent = transmit(RECEIVERS[id].sender, messages.map(bytes), bytes(stray));
  return simulate(RECEIVERS[id], sent, cutsOf(plan, sent), false);
}

function play(slug, id, changes = {}) {
  const { plan, messages, stray } = { ...LESSONS[slug].lab, ...changes };
  return run(id, plan, messages, stray);
}

const texts = ({ deliveries }) => deliveries.map(({ message }) => showMessage(message));

test("the sound readers, and no others, survive every way of cutting", () => {
  const plans = ["writes", "bytes", "merged"].map((kind) => ({ kind }));
  for (let seed = 0; seed < 20; seed++) plans.push({ kind: "random", seed });
  const broken = Object.keys(RECEIVERS).filter((id) => !plans.every((plan) => run(id, plan).succeeded));
  expect(broken).toEqual(["one-read", "available", "short-read", "buffered", "file-stale", "file-greedy"]);
});

test("each lab shows what its lesson says it does", () => {
  expect(play("stream", "one-read").succeeded).toBe(true);
  expect(play("stream", "one-read", { plan: { kind: "bytes" } }).deliveries).toHaveLength(19);
  expect(texts(play("escaping", "delimiter"))).toEqual(['"hi"', '"admin: ok"', '"bye"']);
  expect(play("escaping", "escaped").succeeded).toBe(true);
  expect(play("text-and-binary", "buffered").stuck).toBe(true);
  expect(texts(play("files", "file-stale"))[0]).toBe('"ABCDEFGHIJKDEFGH"');
  expect(play("files", "file-greedy").succeeded).toBe(false);
  expect(play("files", "file-greedy", { plan: { kind: "writes" } }).succeeded).toBe(true);
  expect(play("losing-step", "prefix").stuck).toBe(true);
  expect(play("losing-step", "limited").ending.exception).toBe("java.io.IOException: length 28523");
  expect(play("losing-step", "sealed").succeeded).toBe(true);
  expect(texts(play("losing-step", "sealed", { stray: "ok\\n\\u00A5" }))).toEqual(['"hello"', '"bye"']);
});

test("a reader that waits between messages is not stuck", () => {
  expect(run("prefix", { kind: "merged" })).toMatchObject({ ending: { kind: "blocks" }, stuck: false });
});

test("a lost or split message leaves the later ones paired", () => {
  const pairs = (sent, received) => pairUp(sent.map(utf8), received.map(utf8)).map(Object.values);
  expect(pairs(["a", "b", "c"], ["a", "c"])).toEqual([
    [0, 0, true],
    [1, undefined, false],
    [2, 1, true],
  ]);
  expect(pairs(["ab", "c"], ["a", "b", "c"])).toEqual([
    [0, 0, false],
    [undefined, 1, false],
    [1, 2, true],
  ]);
});

test("cuts stay ascending, distinct and inside the stream", () => {
  expect(toggleCut([2, 10], 3)).toEqual([2, 3, 10]);
  expect(toggleCut([2, 10], 2)).toEqual([10]);
  expect(moveCut([2, 10], 2, 11)).toEqual([10, 11]);
  expect(moveCut([2, 10], 2, 10)).toEqual([10]);
  const sent = transmit(RECEIVERS["one-read"].sender, CHAT.map(utf8));
  expect(cutsOf({ kind: "by-hand", cuts: [0, 4, 19, 50] }, sent)).toEqual([4]);
  expect(cutsOf({ kind: "random", seed: 1 }, sent)).not.toEqual(cutsOf({ kind: "random", seed: 2 }, sent));
});
