// Every operator, with operands of unequal widths and of each mixture of signs.
`define BINARY(a, b) \
  a + b, a - b, a * b, a & b, a | b, a ^ b, a ~^ b, a << b, a >> b, a <<< b, a >>> b, \
  a < b, a <= b, a > b, a >= b, a == b, a != b, a === b, a !== b, a && b, a || b, \
  -a, ~a, !a, &a, |a, ^a, ~^a, b != 0 ? a / b : 1'sb0, b != 0 ? a % b : 1'sb0

module operators(input [3:0] a, input [2:0] b, output [1023:0] y);
  wire signed [3:0] c = a;
  wire signed [2:0] d = b;
  wire [5:0] wider[0:11];
  wire [1:0] narrower[0:3];
  assign wider[0] = c + d, wider[1] = c * d, wider[2] = c >>> b, wider[3] = c >> b;
  assign wider[4] = c << b, wider[5] = -c, wider[6] = ~c, wider[7] = c ^ d, wider[8] = c - b;
  assign wider[9] = a >>> b, wider[10] = ~a, wider[11] = d != 0 ? c / d : 1'sb0;
  assign narrower[0] = a >> b, narrower[1] = c >>> b, narrower[2] = c * d;
  assign narrower[3] = b != 0 ? a / b : 1'b0;
  wire [1:0] part = d >= -1 && d <= 2 ? a[d +: 2] & {1'b1, d >= 0} : 2'b0;
  reg [3:0] patched, chosen;
  always @* begin
    patched = a;
    patched[d +: 2] = 2'b10;
    case (b) 0: chosen = a; 1, 5: chosen = -a; 2: chosen = 3; default: chosen = ~a; endcase
  end
  assign y = {
    `BINARY(a, b), `BINARY(b, a), `BINARY(c, d), `BINARY(d, c), `BINARY(c, b), part, patched, chosen,
    wider[0], wider[1], wider[2], wider[3], wider[4], wider[5], wider[6], wider[7], wider[8],
    wider[9], wider[10], wider[11], narrower[0], narrower[1], narrower[2], narrower[3]
  };
endmodule
