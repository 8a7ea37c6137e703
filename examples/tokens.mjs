// Finds runs among token ids, through koffi. The library must be on the loader's path.
import koffi from "koffi";

const NCLCE_I32 = 7;
const Run = koffi.struct("nclce_run", { start: "size_t", length: "size_t", period: "size_t" });
const library = koffi.load("libnclce.so.1");
const statusMessage = library.func("const char *nclce_status_message(int status)");
const findRuns = library.func(`int nclce_find_runs(const void *symbols, size_t count, int type,
  const void *filter, void *runs, size_t capacity, _Out_ size_t *run_count)`);

const tokens = Int32Array.of(7, 8, 7, 8, 1, 5, 5, 5);
// A text has fewer runs than symbols.
const runs = Buffer.alloc(tokens.length * koffi.sizeof(Run));
const count = [0];

const status = findRuns(tokens, tokens.length, NCLCE_I32, null, runs, tokens.length, count);
if (status !== 0) throw new Error(statusMessage(status));
for (const run of koffi.decode(runs, Run, count[0])) {
  console.log(`start ${run.start}, length ${run.length}, period ${run.period}`);
}
