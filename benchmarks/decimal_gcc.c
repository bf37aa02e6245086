/* GCC's own decimal arithmetic, linked from libgcc, which exports it under its own names. */

#define OPERATION(name, type, operator) \
    type use_##name(type a, type b) { return a operator b; }
#define ARITHMETIC(mode, type)        \
    OPERATION(add##mode, type, +)     \
    OPERATION(sub##mode, type, -)     \
    OPERATION(mul##mode, type, *)     \
    OPERATION(div##mode, type, /)

ARITHMETIC(sd, _Decimal32)
ARITHMETIC(dd, _Decimal64)
ARITHMETIC(td, _Decimal128)
