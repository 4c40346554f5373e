// An up-and-down counter in Gray code keeps pace with a binary one.
module gray #(parameter WIDTH = 8) (
    input clock,
    input enable,
    input down
);
  reg [WIDTH-1:0] binary = 0, code = 0;
  wire [WIDTH-1:0] lowest = code & -code;
  wire [WIDTH-1:0] above = lowest[WIDTH-2:0] != 0 ? lowest << 1 : 1 << WIDTH - 1;

  always @(posedge clock)
    if (enable) begin
      binary <= down ? binary - 1 : binary + 1;
      code <= code ^ (^code == down ? 1 : above);
    end

  always @* in_step : assert (code == (binary ^ binary >> 1));
endmodule
