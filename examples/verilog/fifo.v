// A queue of four entries. Its assertion follows one entry, picked by `watch`, from the moment it
// is pushed, and says that it comes out unchanged.
//
// The queue has a bug. To save a cycle it accepts a push while it is full if a pop is *requested*,
// but a pop only happens when the reader is not stalled. Define FIXED to see the check pass.
module fifo (
    input clock,
    input push,
    input [3:0] data_in,
    input pop,
    input stall,
    input watch,
    output [3:0] data_out
);
  reg [3:0] entries[0:3];
  reg [1:0] head = 0, tail = 0;
  reg [2:0] count = 0;

  wire popped = pop && !stall && count != 0;
`ifdef FIXED
  wire pushed = push && (count != 4 || popped);
`else
  wire pushed = push && (count != 4 || pop);
`endif
  assign data_out = entries[head];

  always @(posedge clock) begin
    if (pushed) entries[tail] <= data_in;
    tail <= tail + pushed;
    head <= head + popped;
    count <= count + pushed - popped;
  end

  reg watching = 0;
  reg [1:0] watched_slot = 0;
  reg [3:0] watched_data = 0;
  wire watched_leaves = watching && popped && head == watched_slot;

  always @(posedge clock)
    if (watched_leaves) watching <= 0;
    else if (!watching && watch && pushed) {watching, watched_slot, watched_data} <= {1'b1, tail, data_in};

  always @* if (watched_leaves) in_order: assert (data_out == watched_data);
endmodule
