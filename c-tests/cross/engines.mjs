// Usage: node engines.mjs nclce.wasm
// Every engine of the WebAssembly module against the definitions, over integers and a comparator in JavaScript.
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
function functionPointer(callback) {
  const i32 = 0x7f;
  const name = [1, "f".charCodeAt(0)];
  const section = (id, ...bytes) => [id, bytes.length, ...bytes];
  const module = Uint8Array.of(
    ...[0, ...Buffer.from("asm"), 1, 0, 0, 0],
    ...section(1, 1, 0x60, 3, i32, i32, i32, 1, i32),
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

const overIntegers = (type, Array, convert) => (symbols) => {
  new Array(nclce.memory.buffer, symbolsAt, LENGTH).set(symbols.map(convert));
  return nclce.nclce_new_integers(symbolsAt, LENGTH, constant(type), 0, outAt);
};
const constructors = {
  u8: overIntegers("U8", Uint8Array, Number),
  u16: overIntegers("U16", Uint16Array, (symbol) => symbol << 8),
  u32: overIntegers("U32", Uint32Array, (symbol) => symbol << 24),
  u64: overIntegers("U64", BigUint64Array, (symbol) => BigInt(symbol) << 56n),
  comparator: (symbols) =>
    nclce.nclce_new_indexed(LENGTH, functionPointer((i, j) => symbols[i] - symbols[j]), 0, outAt),
};

for (const symbols of [textOf(2, 4), textOf(4, 40), textOf(200, 300), textOf(4, 1200)]) {
  const expected = runsByDefinition(symbols);
  assert.ok(expected.length > 0);
  for (const [kind, construct] of Object.entries(constructors)) {
    for (const engine of ["AUTO", "PAPER", "LINEAR"]) {
      check(construct(symbols));
      const text = out();
      check(nclce.nclce_set_option(text, constant("OPTION_ENGINE"), constant(`ENGINE_${engine}`)));
      check(nclce.nclce_set_option(text, constant("OPTION_THREADS"), 0));
      check(nclce.nclce_runs_into(text, 0, runsAt, LENGTH, outAt));
      assert.deepEqual(words(runsAt, 3 * out()), expected.flat(), `${engine} over ${kind}`);
      for (const [start, length, period] of expected) {
        check(nclce.nclce_query(text, start, start + period, outAt));
        assert.equal(out(), length - period, `${engine} over ${kind}`);
      }
      check(nclce.nclce_free(text));
    }
  }
}

const declared = new Set(header.match(/nclce_\w+(?=\()/g));
assert.deepEqual(new Set(Object.keys(nclce).filter((name) => name.startsWith("nclce_"))), declared);
console.log(`Every engine agrees with the definitions, and all ${declared.size} functions are exported.`);
