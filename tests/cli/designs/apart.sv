// Every assertion fails, unless something that may differ has been merged or tied to a constant.
module top(input clock, input a, input b);
  reg x, y, cleared;
  always @(posedge clock) {x, y, cleared} <= {a, a, 1'b0};
  (* anyconst *) reg p, q;
  (* anyseq *) wire r, s;
  wire [3:0] undriven;
  integer k;
  reg [2:0] low, high;
  always @* for (k = 0; k < 2; k = k + 1) low[k] = a;
  always @* for (k = 0; k < 3; k = k + 1) high[k] = b;
  always @* begin
    assert(x == y);
    assert(!cleared);
    assert(p == q);
    assert(r == s);
    assert(undriven != 9);
    assert(a == b);
    assert(low[1] == high[2]);
  end
  initial assert(a);
endmodule
