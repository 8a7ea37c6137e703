// Usage: node engines.mjs nclce.wasm
// Every engine of the WebAssembly module against the definitions, over integers, keys and callbacks in JavaScript.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const header = readFileSync(new URL("../../include/nclce.h", import.meta.url), "utf8");
const constant = (name) => Number(header.match(`#define NCLCE_${name} (\\d+)`)[1]);
const instantiate = (bytes, imports) => new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
const nclce = instantiate(readFileSync(process.argv[2]), {});
const check = (status) => assert.equal(status, constant("OK"));

// The module's allocator takes only pages that it has grown itself, so these are ours.
const LENGTH = 3000;
const PAGE = 65536;
const symbolsAt = nclce.memory.grow(1) * PAGE;
const runsAt = nclce.memory.grow(1) * PAGE;
const outAt = nclce.memory.grow(1) * PAGE;
const words = (address, count) => Array.from(new Uint32Array(nclce.memory.buffer, address, count));
const out = () => words(outAt, 1)[0];

// A table takes only WebAssembly functions, so the callback passes through a module that exports its import.
function functionPointer(arity, callback) {
  const i32 = 0x7f;
  const name = [1, "f".charCodeAt(0)];
  const section = (id, ...bytes) => [id, bytes.length, ...bytes];
  const module = Uint8Array.of(
    ...[0, ...Buffer.from("asm"), 1, 0, 0, 0],
    ...section(1, 1, 0x60, arity, ...Array(arity).fill(i32), 1, i32),
    ...section(2, 1, ...name, ...name, 0, 0),
    ...section(7, 1, ...name, 0, 0),
  );
  return nclce.__indirect_function_table.grow(1, instantiate(module, { f: { f: callback } }).f);
}

let state = 1;
function randomBelow(bound) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return (state >>> 8) % bound;
}

// Random letters, between repeats whose periods reach every stage of the vector engine.
function textOf(letters, longestPeriod) {
  const symbols = [];
  while (symbols.length < LENGTH) {
    const motif = Array.from({ length: 1 + randomBelow(longestPeriod) }, () => randomBelow(letters));
    symbols.push(...motif, ...[...motif, ...motif].slice(0, randomBelow(2 * motif.length)));
  }
  return symbols.slice(0, LENGTH);
}

// Every other symbol becomes the least, so the signs have period 2 where the text has none.
const zigzag = (symbols, length) => symbols.map((symbol, k) => (k < length && k % 2 === 0 ? 0 : symbol + 1));

function extension(symbols, i, j) {
  let length = 0;
  while (j + length < LENGTH && symbols[i + length] === symbols[j + length]) length++;
  return length;
}

// In the library's order. A multiple of a run's period gives the same stretch again, and is left out.
function runsByDefinition(symbols) {
  const runs = [];
  for (let start = 0; start < LENGTH; start++) {
    for (let period = 1, longest = 0; start + 2 * period <= LENGTH; period++) {
      if (symbols[start - 1] === symbols[start - 1 + period]) continue;
      const length = period + extension(symbols, start, start + period);
      if (length >= 2 * period && length > longest) runs.push([start, (longest = length), period]);
    }
  }
  return runs;
}

const store = (Array, values) => new Array(nclce.memory.buffer, symbolsAt, values.length).set(values);
const overIntegers = (type, Array, convert) => (symbols) => {
  store(Array, symbols.map(convert));
  return nclce.nclce_new_integers(symbolsAt, LENGTH, constant(type), 0, outAt);
};
const overKeys = (size) => (symbols) => {
  store(Uint8Array, symbols.flatMap((symbol, k) => [...Array(size - 1).fill(7), symbol, k]));
  return nclce.nclce_new_keys(symbolsAt, LENGTH, size, size + 1, 0, outAt);
};
const withoutOrder = (isHashed) => (symbols) => {
  const symbol = (address) => symbols[address - symbolsAt];
  const equal = functionPointer(3, (a, b) => symbol(a) === symbol(b));
  return nclce.nclce_new_unordered(symbolsAt, LENGTH, 1, equal, isHashed ? functionPointer(2, symbol) : 0, 0, outAt);
};
const ordered = {
  u8: overIntegers("U8", Uint8Array, Number),
  u16: overIntegers("U16", Uint16Array, (symbol) => symbol << 8),
  u32: overIntegers("U32", Uint32Array, (symbol) => symbol << 24),
  u64: overIntegers("U64", BigUint64Array, (symbol) => BigInt(symbol) << 56n),
  keys: overKeys(3),
  wideKeys: overKeys(11),
  comparator: (symbols) =>
    nclce.nclce_new_indexed(LENGTH, functionPointer(3, (i, j) => symbols[i] - symbols[j]), 0, outAt),
};
const constructors = { ...ordered, hashed: withoutOrder(true), unhashed: withoutOrder(false) };

function forEachHandle(symbols, test) {
  for (const [kind, construct] of Object.entries(constructors)) {
    for (const engine of kind in ordered ? ["AUTO", "PAPER", "LINEAR"] : ["AUTO"]) {
      check(construct(symbols));
      const text = out();
      check(nclce.nclce_set_option(text, constant("OPTION_ENGINE"), constant(`ENGINE_${engine}`)));
      check(nclce.nclce_set_option(text, constant("OPTION_THREADS"), 0));
      test(text, `${engine} over ${kind}`);
      check(nclce.nclce_free(text));
    }
  }
}

// Under a comparator, two letters are ranked, and more get a sketch of signs. On the last two texts,
// the sketch leaves first a stretch, and then the whole text, to another engine.
const texts = [textOf(2, 4), textOf(4, 40), textOf(4, 1200), textOf(200, 300)];
for (const symbols of [...texts, zigzag(texts[3], LENGTH / 3), zigzag(texts[3], LENGTH)]) {
  const expected = runsByDefinition(symbols);
  assert.ok(expected.length > 0);
  forEachHandle(symbols, (text, route) => {
    check(nclce.nclce_runs_into(text, 0, runsAt, LENGTH, outAt));
    assert.deepEqual(words(runsAt, 3 * out()), expected.flat(), route);
    for (const [start, length, period] of expected) {
      check(nclce.nclce_query(text, start, start + period, outAt));
      assert.equal(out(), length - period, route);
    }
  });
}

// Seven copies of a unit, with one symbol changed and one missing, between flanks of other letters.
const unit = [1, 2, 3, 4, 4, 3, 2, 1, 4, 2, 3, 3, 1];
const array = [unit, unit.with(6, 1), unit, unit.toSpliced(7, 1), unit, unit, unit].flat();
const planted = Array.from({ length: LENGTH }, (_, k) => array[k - 1000] ?? 5 + randomBelow(200));
forEachHandle(planted, (text, route) => {
  const status = nclce.nclce_repeats(text, 0, 0, 0, outAt, outAt + 4);
  if (route.endsWith("unhashed")) return assert.equal(status, constant("ERROR_UNSUPPORTED"));
  check(status);
  const [rows, count] = words(outAt, 2);
  const row = words(rows, 8);
  const consensus = words(row.pop(), unit.length).map((position) => planted[position]);
  assert.deepEqual([count, row, consensus], [1, [1000, 90, 13, 2 * 89 - 2 * 7, 89, 1, 1], unit], route);
  nclce.nclce_repeats_free(rows);
});

const declared = new Set(header.match(/nclce_\w+(?=\()/g));
assert.deepEqual(new Set(Object.keys(nclce).filter((name) => name.startsWith("nclce_"))), declared);
console.log(`Every engine agrees with the definitions, and all ${declared.size} functions are exported.`);
