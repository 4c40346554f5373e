module top(input clock, input d);
  reg a = 0, b = 0;
  always @(posedge clock) a <= d;
  always @(negedge clock) b <= a;
  always @* if (!clock) assert(a == b);
endmodule
