module top(input clock);
  reg [1:0] count = 0;
  always @(negedge clock) count <= count + 1;
  always @* assert(count != 3);
endmodule
