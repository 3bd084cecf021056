"""What every layer may use: errors, parameters, arrays, memory and files."""
