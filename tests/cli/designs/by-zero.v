module top(input [1:0] a, input [1:0] b);
  wire [1:0] quotient = a / b;
  always @* if (b == 0) assert(quotient == 3);
endmodule
