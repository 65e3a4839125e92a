NAME scen2
OBJSENSE
 MIN
ROWS
 N  cost
 L  shed
 G  roads
COLUMNS
     buy(summer) cost 2
     buy(summer) shed 1
     buy(summer) roads 1
     buy(autumn) cost 3
     buy(autumn) roads 1
     buy(winter) cost 5
     buy(winter) roads 1
RHS
     RHS shed 25
     RHS roads 10
BOUNDS
 UP BOUND buy(autumn) 10
ENDATA
