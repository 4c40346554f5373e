module top(input a, input b, input i, input j);
  reg [1:0] words[0:1];
  initial begin words[0] = 0; words[1] = 0; end
  always @(posedge a) words[i] <= 1;
  always @(posedge b) words[j] <= 2;
  always @* assert(words[i] != 2);
endmodule
