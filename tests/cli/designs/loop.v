module top(input a);
  wire ring = !ring & a;
  always @* assert(!ring);
endmodule
