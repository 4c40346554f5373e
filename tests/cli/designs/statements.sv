module counter #(parameter LAST = 0) (input clock, input go, input [0:1] unused);
  reg [7:4] count = 0;
  always @(posedge clock) if (go && count != LAST) count <= count + 1;
  always @* begin
    // The statements before and after this comment have no label.
    assert(count <= 4);

    assert(count
           <= LAST);
    at_three: cover(count == 3);
  end
endmodule

module top #(parameter OFFSET = 0, parameter MODE = "") (input clock, input go);
`include "last.vh"
  counter #(`LAST) near(clock, go, 2'b01);
  counter #(2) far(clock, go, 2'b01);
  always @* settings: assert(OFFSET < 0 && MODE == "a b; c");
endmodule
