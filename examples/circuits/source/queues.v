// Two queues of four entries, a ring buffer and a shift register, give the same data.
module queues #(parameter WIDTH = 2) (
    input clock,
    input push,
    input pop,
    input [WIDTH-1:0] data
);
  reg [2:0] count = 0;
  reg [1:0] head = 0, tail = 0;
  reg [4*WIDTH-1:0] ring = 0, chain = 0;
  wire pushed = push && count != 4, popped = pop && count != 0;
  wire [1:0] oldest = count - 1;

  always @(posedge clock) begin
    if (pushed) begin
      ring[tail*WIDTH+:WIDTH] <= data;
      chain <= {chain, data};
    end
    tail <= tail + pushed;
    head <= head + popped;
    count <= count + pushed - popped;
  end

  always @* same_data : assert (count == 0 || ring[head*WIDTH+:WIDTH] == chain[oldest*WIDTH+:WIDTH]);
endmodule
