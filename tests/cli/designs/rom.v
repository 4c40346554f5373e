module top(input clock, input i);
  reg [1:0] words[0:1];
  initial words[0] = 1;
  reg [1:0] last = 0;
  reg has_read = 0;
  always @(posedge clock) {has_read, last} <= {i, words[i]};
  always @* if (has_read && i) assert(words[i] == last);
endmodule
