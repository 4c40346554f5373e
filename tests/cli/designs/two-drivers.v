module top(input a);
  wire shorted;
  assign shorted = a;
  assign shorted = 1;
  always @* assert(a);
endmodule
