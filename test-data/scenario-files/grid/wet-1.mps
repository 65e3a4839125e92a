NAME wet-1
ROWS
 N  cost
 E  load<0>
 L  limit<0>
COLUMNS
    output<0>  cost  1  load<0>  1
    output<0>  limit<0>  1
    short<0>  cost  6  load<0>  1
    plant  limit<0>  -1
RHS
    RHS  load<0>  1
BOUNDS
 FR BOUND  plant
ENDATA
