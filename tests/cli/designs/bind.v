module monitor(input i);
  always @* assert(i);
endmodule
module inner(input i);
  always @* assert(i | !i);
endmodule
module top(input i);
  inner inner(i);
endmodule
bind top monitor monitor(i);
