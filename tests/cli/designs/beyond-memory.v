module top(input clock, input [1:0] i);
  reg words[0:1];
  initial begin words[0] = 1; words[1] = 1; end
  always @(posedge clock) words[i] <= 1;
  always @* assert(words[i]);
endmodule
