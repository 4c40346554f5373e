module top(input clock, input request, input ready);
  reg is_waiting = 0;
  always @(posedge clock) is_waiting <= (is_waiting || request) && !ready;
  always @* if (is_waiting) served: assert property (s_eventually ready);
`ifdef FAIR
  always @* assume property (s_eventually ready);
`endif
endmodule
