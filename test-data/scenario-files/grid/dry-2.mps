NAME dry-2
ROWS
 N  cost
 L  cable<168>
 E  load<168>
 L  limit<168>
COLUMNS
    import<168>  cost  2  load<168>  1
    import<168>  cable<168>  1
    output<168>  cost  1  load<168>  1
    output<168>  limit<168>  1
    short<168>  cost  6  load<168>  1
    plant  limit<168>  -1
RHS
    RHS  load<168>  7
    RHS  cable<168>  1
BOUNDS
 FR BOUND  plant
ENDATA
