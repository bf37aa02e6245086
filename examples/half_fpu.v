// A binary16 adder and multiplier, and a test bench that speaks floatfuzz's line protocol.
//
//   iverilog -o half_fpu.vvp examples/half_fpu.v
//   floatfuzz run --command 'vvp -n half_fpu.vvp +op={op} +rounding={rounding}' --op add,sub,mul --format binary16

module half_fpu (
    input [1:0] op,  // add, sub, mul
    input [2:0] rm,  // as in RISC-V: nearest-even, toward-zero, down, up, nearest-away
    input [15:0] a,
    input [15:0] b,
    output reg [15:0] result,
    output reg [4:0] flags  // invalid, divide by zero, overflow, underflow, inexact
);
  localparam SUB = 1, MUL = 2, RNE = 0, RTZ = 1, RDN = 2, RUP = 3, RMM = 4;

  // A finite number's magnitude, in units of 2^-24.
  function [40:0] units(input [14:0] x);
    units = x[14:10] == 0 ? x[9:0] : {1'b1, x[9:0]} << (x[14:10] - 1);
  endfunction

  wire a_sign = a[15], b_sign = b[15] ^ (op == SUB);
  wire a_nan = a[14:0] > 15'h7c00, b_nan = b[14:0] > 15'h7c00;
  wire a_inf = a[14:0] == 15'h7c00, b_inf = b[14:0] == 15'h7c00;
  wire [79:0] x = units(a[14:0]), y = units(b[14:0]);
  wire undefined = op == MUL ? (a_inf && y == 0) || (b_inf && x == 0) : a_inf && b_inf && a_sign != b_sign;

  reg [79:0] exact, code;  // the first in units of 2^-48
  reg sign, guard, sticky, away, increment;
  integer shift;

  always @* begin
    if (op == MUL) {sign, exact} = {a_sign ^ b_sign, x * y};
    else if (a_sign == b_sign) {sign, exact} = {a_sign, (x + y) << 24};
    else if (x == y) {sign, exact} = {rm == RDN, 80'd0};
    else if (x > y) {sign, exact} = {a_sign, (x - y) << 24};
    else {sign, exact} = {b_sign, (y - x) << 24};

    shift = 24;
    while (exact >> (shift + 11) != 0) shift = shift + 1;
    guard = exact[shift-1];
    sticky = exact << (81 - shift) != 0;
    away = rm == (sign ? RDN : RUP);
    case (rm)
      RNE: increment = guard && (sticky || exact[shift]);
      RMM: increment = guard;
      default: increment = away && (guard || sticky);
    endcase
    // The leading bit, and a carry out of it, add themselves to the exponent field.
    code = ((shift - 24) << 10) + (exact >> shift) + increment;

    if (a_nan || b_nan || undefined) begin
      result = 16'h7e00;
      flags  = {undefined || (a_nan && !a[9]) || (b_nan && !b[9]), 4'b0000};
    end else if (a_inf || b_inf) begin
      result = {sign, 15'h7c00};
      flags  = 0;
    end else if (code >= 15'h7c00) begin
      result = {sign, rm == RNE || rm == RMM || away ? 15'h7c00 : 15'h7bff};
      flags  = 5'b00101;
    end else begin
      result = {sign, code[14:0]};
      flags  = {3'b000, (guard || sticky) && exact >> 34 == 0, guard || sticky};
    end
  end
endmodule

module bench;
  localparam STDIN = 32'h8000_0000, STDERR = 32'h8000_0002;

  reg [8*16:1] name;
  reg [1:0] op;
  reg [2:0] rm;
  reg [15:0] a, b;
  wire [15:0] result;
  wire [4:0] flags;

  half_fpu unit (op, rm, a, b, result, flags);

  initial begin
    if ($value$plusargs("op=%s", name))
      case (name)
        "add": op = 0;
        "sub": op = 1;
        "mul": op = 2;
      endcase
    if ($value$plusargs("rounding=%s", name))
      case (name)
        "nearest-even": rm = 0;
        "toward-zero": rm = 1;
        "down": rm = 2;
        "up": rm = 3;
        "nearest-away": rm = 4;
      endcase
    if (^{op, rm} === 1'bx) $fdisplay(STDERR, "error: the unit lacks this +op or +rounding");
    else
      while ($fscanf(STDIN, "%h %h", a, b) == 2) begin
        #1 $display("%h %h", result, flags);
        $fflush;
      end
  end
endmodule
