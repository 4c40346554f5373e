module top(input clock);
  reg seen = 0, started = 0;
  always @(posedge clock) {seen, started} <= {clock, 1'b1};
  always @* begin assume(!clock); assert(!started); end
endmodule
