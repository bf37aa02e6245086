// binary64 to binary16 by @petamoriken/float16, for `floatfuzz run --command`. The argument is its folder.
const { setFloat16 } = require(process.argv[2]);
const view = new DataView(new ArrayBuffer(8));

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  view.setBigUint64(0, BigInt(`0x${line.trim()}`));
  setFloat16(view, 0, view.getFloat64(0));
  process.stdout.write(`${view.getUint16(0).toString(16).padStart(4, "0")}\n`);
});
