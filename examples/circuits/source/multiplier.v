// A multiplier that shifts and adds, one bit in each step, ends with the product.
module multiplier #(parameter WIDTH = 4) (
    input clock,
    input start,
    input [WIDTH-1:0] a,
    input [WIDTH-1:0] b
);
  reg [2*WIDTH-1:0] addend = 0, sum = 0, product = 0;
  reg [WIDTH-1:0] remaining = 0;

  always @(posedge clock)
    if (remaining != 0) begin
      if (remaining[0]) sum <= sum + addend;
      addend <= addend << 1;
      remaining <= remaining >> 1;
    end else if (start) begin
      addend <= a;
      remaining <= b;
      sum <= 0;
      product <= a * b;
    end

  always @* right_product : assert (remaining != 0 || sum == product);
endmodule
