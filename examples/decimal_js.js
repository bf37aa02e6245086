// decimal.js, over the line protocol with `--radix value`: numbers come and go as decimal text.
//
//   npm install decimal.js
//   floatfuzz run --config examples/decimal_js.yaml

const readline = require("node:readline");
const Decimal = require(require.resolve("decimal.js", { paths: [process.cwd()] }));

const [op, format, rounding] = process.argv.slice(2);

// decimal.js's UP and DOWN are about the magnitude, and floatfuzz's are toward the infinities.
const ROUNDINGS = {
  "nearest-even": Decimal.ROUND_HALF_EVEN,
  "nearest-away": Decimal.ROUND_HALF_UP,
  "nearest-toward-zero": Decimal.ROUND_HALF_DOWN,
  "toward-zero": Decimal.ROUND_DOWN,
  away: Decimal.ROUND_UP,
  up: Decimal.ROUND_CEIL,
  down: Decimal.ROUND_FLOOR,
};
const OPERATIONS = {
  add: (a, b) => a.plus(b),
  sub: (a, b) => a.minus(b),
  mul: (a, b) => a.times(b),
  div: (a, b) => a.dividedBy(b),
  sqrt: (a) => a.sqrt(),
  "round-to-integral": (a) => a.round(),
};
Decimal.set({ precision: Number(format.slice("dec".length)), rounding: ROUNDINGS[rounding] });

// It has one NaN, with no sign or payload.
const read = (text) => new Decimal(/nan/i.test(text) ? NaN : text);

const answers = [];

function flush() {
  process.stdout.write(answers.splice(0).join(""));
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const result = OPERATIONS[op](...line.split(" ").map(read));
  // Unlike toString, valueOf keeps the sign of a zero.
  if (answers.push(result.valueOf() + "\n") === 1) setImmediate(flush);
});
