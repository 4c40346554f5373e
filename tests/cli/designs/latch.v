module top(input clock, input enable, input d);
  reg level = 0, registered = 0;
  always @* if (enable) level = d;
  always @(posedge clock) if (enable) registered <= d;
  always @* if (!enable) assert(level == registered);
endmodule
