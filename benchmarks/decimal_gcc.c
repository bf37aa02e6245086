/* GCC's own decimal arithmetic, under libgcc's names with the prefix gcc_. */

#define OPERATION(name, type, operator) \
    type gcc_##name##3(type a, type b) { return a operator b; }
#define ARITHMETIC(mode, type)        \
    OPERATION(add##mode, type, +)     \
    OPERATION(sub##mode, type, -)     \
    OPERATION(mul##mode, type, *)     \
    OPERATION(div##mode, type, /)

ARITHMETIC(sd, _Decimal32)
ARITHMETIC(dd, _Decimal64)
ARITHMETIC(td, _Decimal128)

/* libgcc numbers the roundings as Intel does, and not as C's FE_DEC_ constants. */
void __dfp_set_round(int);

int fe_dec_setround(int mode) {
    static const int own[] = {0, 3, 2, 1, 4};
    __dfp_set_round(own[mode]);
    return 0;
}
