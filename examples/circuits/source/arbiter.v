// A round-robin arbiter. A client that keeps asking waits for fewer steps than there are clients.
module arbiter #(parameter CLIENTS = 8) (
    input clock,
    input [CLIENTS-1:0] request
);
  reg [CLIENTS-1:0] first = 1;  // one-hot: the client with the highest priority
  wire [2*CLIENTS-1:0] twice = {request, request};
  wire [2*CLIENTS-1:0] winner = twice & ~(twice - first);
  wire [CLIENTS-1:0] grant = winner[CLIENTS-1:0] | winner[2*CLIENTS-1:CLIENTS];
  reg [3:0] waited = 0;

  always @(posedge clock) begin
    if (grant) first <= {grant[CLIENTS-2:0], grant[CLIENTS-1]};
    waited <= request[0] && !grant[0] ? waited + 1 : 0;
  end

  always @* no_starvation : assert (waited < CLIENTS);
endmodule
