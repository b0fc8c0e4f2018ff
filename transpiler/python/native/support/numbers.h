/* Python's numbers, boxed and unboxed. */

QUICK int is_small(PyObject *value) {
#if PY_VERSION_HEX < 0x030C0000
    return PyLong_Check(value) && (size_t)(Py_SIZE(value) + 1) < 3;
#else
    return PyLong_Check(value) && PyUnstable_Long_IsCompact((PyLongObject *)value);
#endif
}
QUICK int64 small_value(PyObject *value) {
#if PY_VERSION_HEX < 0x030C0000
    return Py_SIZE(value) * (int64)((PyLongObject *)value)->ob_digit[0];
#else
    return PyUnstable_Long_CompactValue((PyLongObject *)value);
#endif
}
static PyObject *small_ints[262];
QUICK PyObject *box_int(int64 value) {
    if ((unsigned long long)value + 5 < 262) return Py_NewRef(small_ints[value + 5]);
    return PyLong_FromLongLong(value);
}
QUICK int64 int_of(PyObject *value) {
    return likely(is_small(value)) ? small_value(value) : (int64)PyLong_AsUnsignedLongLongMask(value);
}
QUICK __int128 wide(int64 high, unsigned long long low) {
    return (__int128)(((unsigned __int128)high << 64) | low);
}
SLOW PyObject *box_wide(__int128 value) {
    if (value == (int64)value) return box_int((int64)value);
    return PyObject_CallMethod(runtime, "joined_halves", "LK", (int64)(value >> 64), (unsigned long long)value);
}
SLOW __int128 wide_of(PyObject *value) {
    PyObject *bits = box_int(64), *high = PyNumber_Rshift(value, bits);
    __int128 result = high ? wide(int_of(high), int_of(value)) : -1;
    Py_DECREF(bits);
    Py_XDECREF(high);
    return result;
}
QUICK double real_of(PyObject *value) {
    return likely(PyFloat_CheckExact(value)) ? PyFloat_AS_DOUBLE(value) : PyFloat_AsDouble(value);
}
QUICK Number number(double value, int whole) { return (Number){value, whole}; }
QUICK Number number_of(PyObject *value) {
    return is_small(value) ? number(small_value(value), 1) : number(real_of(value), PyLong_Check(value));
}
QUICK int is_int64(double value) { return fabs(value) < 0x1p63; }
QUICK int64 whole_part(Number a) { return is_int64(a.value) ? (int64)a.value : 0; }
QUICK Class number_class(Number a) { return a.whole ? INT_CLASS : FLOAT_CLASS; }
QUICK PyObject *box_number(Number a) {
    if (!a.whole) return PyFloat_FromDouble(a.value);
    return is_int64(a.value) ? box_int((int64)a.value) : PyLong_FromDouble(a.value);
}
QUICK Optional optional(int64 value, int present) { return (Optional){value, present}; }
QUICK Optional optional_of(PyObject *value) { return value == Py_None ? optional(0, 0) : optional(int_of(value), 1); }
QUICK PyObject *box_optional(Optional a) { return a.present ? box_int(a.value) : Py_NewRef(Py_None); }
QUICK Class optional_class(Optional a) { return a.present ? INT_CLASS : class_of(Py_None); }
QUICK int same_optional(Optional a, Optional b) { return a.value == b.value && a.present == b.present; }

/* A box that nothing else holds can take another number. */
QUICK int overwrites_double(PyObject *old, double value) {
    if (!old || !PyFloat_CheckExact(old) || Py_REFCNT(old) != 1) return 0;
    ((PyFloatObject *)old)->ob_fval = value;
    return 1;
}
QUICK int overwrites_int64(PyObject *old, int64 value) {
    if (value <= 256 || value > PyLong_MASK || !old || Py_REFCNT(old) != 1) return 0;
    if (!PyLong_CheckExact(old) || !is_small(old) || small_value(old) <= 256) return 0;
#if PY_VERSION_HEX < 0x030C0000
    ((PyLongObject *)old)->ob_digit[0] = value;
#else
    ((PyLongObject *)old)->long_value.ob_digit[0] = value;
#endif
    return 1;
}
QUICK PyObject *box_bool(int value) { return Py_NewRef(value ? Py_True : Py_False); }
QUICK int truth(PyObject *value) {
    if (value == Py_True) return 1;
    if (value == Py_False || value == Py_None) return 0;
    return PyTuple_CheckExact(value) || PyList_CheckExact(value) ? Py_SIZE(value) != 0 : PyObject_IsTrue(value);
}
QUICK int64 bit_length(__int128 value) {
    unsigned __int128 size = value < 0 ? -(unsigned __int128)value : (unsigned __int128)value;
    if (size >> 64) return 128 - __builtin_clzll(size >> 64);
    return size ? 64 - __builtin_clzll(size) : 0;
}

/* Python rounds a quotient down. The divisor is not zero, and a shift is not negative. */
#define INTEGERS(name, type, bits) \
    QUICK type name##_divide(type a, type b) { \
        return b == -1 ? -a : a / b - (a % b != 0 && (a < 0) != (b < 0)); \
    } \
    QUICK type name##_modulo(type a, type b) { \
        type rest = b == -1 ? 0 : a % b; \
        return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest; \
    } \
    QUICK type name##_shift_left(type a, type b) { \
        return b < bits ? (type)((unsigned __int128)a << b) : 0; \
    } \
    QUICK type name##_shift_right(type a, type b) { return a >> (b < bits ? b : bits - 1); }
INTEGERS(int, int64, 64)
INTEGERS(wide, __int128, 128)

QUICK int is_counting(double a) { return a > 0 && a < 0x1p53 && a == (double)(int64)a; }
SLOW double by_python(binaryfunc operation, double a, double b) {
    PyObject *x = PyFloat_FromDouble(a), *y = PyFloat_FromDouble(b);
    PyObject *result = x && y ? operation(x, y) : NULL;
    double value = result ? PyFloat_AS_DOUBLE(result) : (PyErr_Clear(), NAN);
    Py_XDECREF(x);
    Py_XDECREF(y);
    Py_XDECREF(result);
    return value;
}
QUICK double real_divide(double a, double b) {
    if (is_counting(a) && is_counting(b)) return (double)((int64)a / (int64)b);
    return by_python(PyNumber_FloorDivide, a, b);
}
QUICK double real_modulo(double a, double b) {
    if (is_counting(a) && is_counting(b)) return (double)((int64)a % (int64)b);
    return by_python(PyNumber_Remainder, a, b);
}
QUICK double real_negate(double a) { return -a; }

/* An int has no negative zero. */
QUICK Number of_both(double value, Number a, Number b) {
    return a.whole && b.whole ? number(value + 0.0, 1) : number(value, 0);
}
QUICK Number number_add(Number a, Number b) { return number(a.value + b.value, a.whole && b.whole); }
QUICK Number number_subtract(Number a, Number b) { return number(a.value - b.value, a.whole && b.whole); }
QUICK Number number_multiply(Number a, Number b) { return of_both(a.value * b.value, a, b); }
QUICK Number number_divide(Number a, Number b) { return of_both(real_divide(a.value, b.value), a, b); }
QUICK Number number_modulo(Number a, Number b) { return of_both(real_modulo(a.value, b.value), a, b); }
QUICK Number number_negate(Number a) { return of_both(-a.value, a, a); }

QUICK double square_root(double a) {
    if (unlikely(a < 0)) return PyErr_SetString(PyExc_ValueError, "math domain error"), -1;
    return sqrt(a);
}
QUICK int64 rounded(double a, int down) {
    if (likely(is_int64(a))) return (int64)(down ? floor(a) : a);
    PyObject *whole = PyLong_FromDouble(a);
    int64 result = whole ? int_of(whole) : -1;
    Py_XDECREF(whole);
    return result;
}

#define RELATED(a, b, relation) \
    (relation == Py_LT ? a < b : relation == Py_LE ? a <= b : relation == Py_EQ ? a == b : \
     relation == Py_NE ? a != b : relation == Py_GT ? a > b : a >= b)
SLOW int compare_objects(PyObject *a, PyObject *b, int relation) {
    if (PyFloat_CheckExact(a) && PyFloat_CheckExact(b))
        return RELATED(PyFloat_AS_DOUBLE(a), PyFloat_AS_DOUBLE(b), relation);
    PyObject *result = PyObject_RichCompare(a, b, relation);
    int holds = result ? truth(result) : -1;
    Py_XDECREF(result);
    return holds;
}
QUICK int compare(PyObject *a, PyObject *b, int relation) {
    if (PyUnicode_CheckExact(a) && PyUnicode_CheckExact(b)) {
        if (a == b) return RELATED(0, 0, relation);
        if (relation == Py_EQ || relation == Py_NE) {
            if (PyUnicode_GET_LENGTH(a) != PyUnicode_GET_LENGTH(b)) return relation == Py_NE;
        }
        /* The first characters nearly always decide. Each ASCII string ends in a zero. */
        if (PyUnicode_IS_COMPACT_ASCII(a) && PyUnicode_IS_COMPACT_ASCII(b)) {
            char x = *ASCII_OF(a), y = *ASCII_OF(b);
            if (x != y) return RELATED(x, y, relation);
            if (relation == Py_EQ || relation == Py_NE)
                return RELATED(memcmp(ASCII_OF(a), ASCII_OF(b), PyUnicode_GET_LENGTH(a)), 0, relation);
        }
    } else if (is_small(a) && is_small(b)) {
        return RELATED(small_value(a), small_value(b), relation);
    }
    return compare_objects(a, b, relation);
}
SLOW int compare_boxed(PyObject *a, int64 b, int relation) {
    PyObject *boxed = box_int(b);
    int holds = boxed ? compare_objects(a, boxed, relation) : -1;
    Py_XDECREF(boxed);
    return holds;
}
QUICK int compare_int(PyObject *a, int64 b, int relation) {
    return is_small(a) ? RELATED(small_value(a), b, relation) : compare_boxed(a, b, relation);
}
