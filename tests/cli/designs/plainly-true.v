module top(input clock, output reg [1:0] count = 0);
  always @(posedge clock) begin count <= count + 1; $display("%d", count); end
  always @* assert(1);
endmodule
