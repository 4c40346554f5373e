// An elevator for eight floors that must never move with its door open. It has a bug: at the top
// floor, where it turns round, it does not wait for an obstructed door to close.
module elevator (
    input clock,
    input call,
    input [2:0] call_floor,
    input obstructed
);
  reg [2:0] floor = 0, target = 0;
  reg [1:0] door_timer = 0;
  reg busy = 0, moving = 0;
  wire door_open = door_timer != 0;
  wire may_start = floor == 7 ? door_timer <= 1 : !door_open;

  always @(posedge clock) begin
    if (door_open && !obstructed) door_timer <= door_timer - 1;
    if (!busy) {busy, target} <= {call, call_floor};
    else if (floor == target) {busy, moving, door_timer} <= {2'b00, 2'd3};
    else if (moving) floor <= target > floor ? floor + 1 : floor - 1;
    else moving <= may_start;
  end

  always @* door_shut_while_moving : assert (!(moving && door_open));
endmodule
