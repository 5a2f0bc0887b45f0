_target_: faulty_solver.Faulty
fault: none
path: ""
