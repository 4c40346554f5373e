// Peterson's filter lock keeps three processes out of each other's critical section, under any
// schedule. In each step the chosen process runs one statement.
module mutex (
    input clock,
    input [1:0] chosen
);
  localparam RAISE = 0, YIELD = 1, WAIT = 2, CRITICAL = 3;
  reg [5:0] places = 0, levels = 0;  // two bits for each process
  reg [1:0] victim1 = 0, victim2 = 0;
  wire [1:0] place = places[2*chosen+:2], level = levels[2*chosen+:2];
  wire [2:0] ahead = {levels[5:4] >= level, levels[3:2] >= level, levels[1:0] >= level};
  wire blocked = (ahead & ~(1 << chosen)) != 0 && (level == 1 ? victim1 : victim2) == chosen;
  wire [2:0] critical = {&places[5:4], &places[3:2], &places[1:0]};

  always @(posedge clock)
    if (chosen != 3)
      case (place)
        RAISE: begin
          places[2*chosen+:2] <= YIELD;
          levels[2*chosen+:2] <= level + 1;
        end
        YIELD: begin
          places[2*chosen+:2] <= WAIT;
          if (level == 1) victim1 <= chosen;
          else victim2 <= chosen;
        end
        WAIT: if (!blocked) places[2*chosen+:2] <= level == 2 ? CRITICAL : RAISE;
        CRITICAL: begin
          places[2*chosen+:2] <= RAISE;
          levels[2*chosen+:2] <= 0;
        end
      endcase

  always @* exclusive : assert ((critical & (critical - 3'd1)) == 0);
endmodule
