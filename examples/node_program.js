// binary32 multiplication in JavaScript, over the line protocol: hex operands in, a hex result out.
//
//   floatfuzz run --command 'node examples/node_program.js' --op mul --format binary32

const readline = require("node:readline");

const view = new DataView(new ArrayBuffer(4));

function fromHex(hex) {
  view.setUint32(0, parseInt(hex, 16));
  return view.getFloat32(0);
}

function toHex(value) {
  view.setFloat32(0, value);
  return view.getUint32(0).toString(16).padStart(8, "0");
}

// One write for all the lines that arrive together is several times as fast as one for each.
const answers = [];

function flush() {
  process.stdout.write(answers.splice(0).join(""));
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const [a, b] = line.split(" ").map(fromHex);
  if (answers.push(toHex(Math.fround(a * b)) + "\n") === 1) setImmediate(flush);
});
