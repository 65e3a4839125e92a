NAME master
ROWS
 N  cost
 E  size
COLUMNS
    plant  cost  4  size  1
    units  size  -2
RHS
BOUNDS
 UI BOUND  units  5
ENDATA
