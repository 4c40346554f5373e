module top(input enable, input d, inout pad);
  assign pad = enable ? d : 1'bz;
  always @* if (enable) assert(pad == d);
endmodule
