_target_: my_methods.padded.Padded
classical_rows: true
