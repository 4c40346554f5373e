module top(input clock, input reset);
  reg at_once = 0, at_edge = 0;
  always @(posedge clock or posedge reset) if (reset) at_once <= 0; else at_once <= 1;
  always @(posedge clock) at_edge <= !reset;
  always @* if (!reset) assert(at_once == at_edge);
endmodule
