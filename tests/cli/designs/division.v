module top(input [2:0] a, input [2:0] b, input signed [2:0] c, input signed [1:0] d);
  wire [2:0] q = a / b, r = a % b;
  wire signed [5:0] signed_q = c / d, signed_r = c % d;
  always @* if (b != 0 && d != 0) assert(q * b + r == a && r < b && signed_q * d + signed_r == c);
endmodule
