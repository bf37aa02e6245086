version: 1
op: cube
format: float8_e5m2
functions: {cube: 1}
entries:
- {operands: ["0x34"], why: "inaccurate in nearest-even: 60 ulps, or 0.2344, from the exact value; it is held to 1 ulp or 0.125 absolute; the largest error is 312.188 ulps, at 0x1.4p-3; seen only for |a| from 0.156 to 1.75", from: "mylib 2.0", caught: ["ec2cdd38"]}
