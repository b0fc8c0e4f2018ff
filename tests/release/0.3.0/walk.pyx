# cython: language_level=3, cdivision=True, infer_types=False, auto_pickle=False, binding=False, emit_code_comments=False, initializedcheck=False, show_performance_hints=False
# distutils: extra_compile_args = -fwrapv -ffp-contract=off -fno-strict-aliasing
cimport cython
from cpython.object cimport PyObject, Py_EQ, Py_NE, Py_LT, Py_LE, Py_GT, Py_GE

cdef extern from *:
    r"""
/* What CPython's interpreter does for its own bytecode: quick ways for the usual classes, calls,
   and checks for signals and depth. None of it knows a script's language. */
#include <math.h>
#include <pthread.h>
#include <structmember.h>

#define likely(x)   __builtin_expect(!!(x), 1)
#define unlikely(x) __builtin_expect(!!(x), 0)
#define QUICK static inline __attribute__((unused))
#define SLOW static __attribute__((noinline, unused))
#define ASCII_OF(text) ((char *)((PyASCIIObject *)(text) + 1))
#define INT_CLASS ((void *)&PyLong_Type)
#define FLOAT_CLASS ((void *)&PyFloat_Type)
#define BOOL_CLASS ((void *)&PyBool_Type)
#if PY_VERSION_HEX < 0x030C0000
#define DEPTH_LEFT(thread) ((thread)->recursion_remaining)
#else
#define DEPTH_LEFT(thread) ((thread)->py_recursion_remaining)
#endif

typedef long long int64;
typedef void *Class;
typedef struct { double value; int whole; } Number;
typedef struct { int64 value; int present; } Optional;  /* nil has the value 0 */
typedef PyObject *(*Entry)(PyObject *, Py_ssize_t, char *, PyObject **);

static PyObject *runtime, *no_value, *pause_point, *empty_text, *is_value_name;

/* References. A callee owns those of its arguments. */

QUICK PyObject *share(PyObject *value) { return Py_NewRef(value); }
QUICK PyObject *adopt(PyObject *value) { return value; }
QUICK PyObject *taken(PyObject **variable) {
    PyObject *value = *variable;
    *variable = Py_NewRef(Py_None);
    return value;
}
#define take(variable) taken(&(variable))
#define references(value) ((int64)Py_REFCNT(value))
#define class_of(value) ((void *)Py_TYPE(value))
#define unset() Py_NewRef(no_value)
#define is_unset(value) ((value) == no_value)
QUICK PyObject **kept(PyObject *tuple) { return &PyTuple_GET_ITEM(Py_NewRef(tuple), 0); }

SLOW int refuse_unset(PyObject *name, int is_free) {
    Py_XDECREF(PyObject_CallMethod(runtime, "refuse_unset", "Oi", name, is_free));
    return -1;
}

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

/* Quick ways into strings, lists, dicts and slots. Each checks class and bounds, or asks Python. */

/* Classes. One subclass each of list and dict is remembered, if it changes nothing that is used here. */

static PyTypeObject *plain_list, *plain_dict, *other_class;
SLOW int learn(PyTypeObject **known, PyTypeObject *type, PyTypeObject *base) {
    static const char *names[] = {"__getitem__", "__setitem__", "__len__", "append", "pop"};
    for (PyTypeObject *each = type; each != base; each = each->tp_base) {
        int plain = each->tp_flags & Py_TPFLAGS_HEAPTYPE && PyTuple_GET_SIZE(each->tp_bases) == 1;
        for (int at = 0; plain && at < 5; at++) plain = !PyDict_GetItemString(each->tp_dict, names[at]);
        if (!plain) return other_class = type, 0;
    }
    *known = (PyTypeObject *)Py_NewRef(type);
    return 1;
}
#define IS_PLAIN(value, Kind, known) \
    (likely(Kind##_CheckExact(value)) || Py_IS_TYPE(value, known) || \
     (!known && Kind##_Check(value) && !Py_IS_TYPE(value, other_class) && learn(&known, Py_TYPE(value), &Kind##_Type)))
QUICK int is_list(PyObject *value) { return IS_PLAIN(value, PyList, plain_list); }
QUICK int is_dict(PyObject *value) { return IS_PLAIN(value, PyDict, plain_dict); }
QUICK PyObject *type_of(PyObject *value) { return Py_NewRef(Py_TYPE(value)); }
QUICK int is_instance(PyObject *value, PyObject *type) {
    return (PyObject *)Py_TYPE(value) == type || (type == (PyObject *)&PyList_Type && PyList_Check(value)) ? 1 : PyObject_IsInstance(value, type);
}

/* Strings */

static PyObject *letters[128];
QUICK int64 len_of(PyObject *value) {
    if (is_list(value) || PyTuple_CheckExact(value)) return Py_SIZE(value);
    return PyUnicode_CheckExact(value) ? PyUnicode_GET_LENGTH(value) : PyObject_Length(value);
}
SLOW int64 asked(PyObject *function, const char *name, PyObject *value) {
    PyObject *result = function ? PyObject_CallMethod(function, name, "(O)", value) : PyObject_CallMethod(value, name, NULL);
    int64 number = result ? int_of(result) : -1;
    Py_XDECREF(result);
    return number;
}
QUICK int64 ord_of(PyObject *text) {
    if (PyUnicode_CheckExact(text) && PyUnicode_GET_LENGTH(text) == 1) return PyUnicode_READ_CHAR(text, 0);
    return asked(runtime, "code_of", text);
}
QUICK int is_ascii(PyObject *text) {
    return PyUnicode_CheckExact(text) ? PyUnicode_IS_ASCII(text) != 0 : (int)asked(NULL, "isascii", text);
}
QUICK PyObject *character(int64 code) {
    return (size_t)code < 128 ? Py_NewRef(letters[code]) : PyUnicode_FromOrdinal(code);
}
SLOW PyObject *decimal(int64 value) {
    char digits[20], *end = digits + sizeof digits, *start = end;
    unsigned long long rest = value < 0 ? -(unsigned long long)value : (unsigned long long)value;
    do *--start = '0' + rest % 10; while (rest /= 10);
    if (value < 0) *--start = '-';
    if (end - start == 1) return character(*start);
    PyObject *text = PyUnicode_New(end - start, 127);
    if (text) memcpy(ASCII_OF(text), start, end - start);
    return text;
}
QUICK PyObject *text_of(PyObject *value) {
    return PyLong_CheckExact(value) && is_small(value) ? decimal(small_value(value)) : PyObject_Str(value);
}
SLOW PyObject *formatted(PyObject *value, PyObject *specification) {
    int plain = PyUnicode_GET_LENGTH(specification) == 0 && (PyUnicode_CheckExact(value) || PyLong_CheckExact(value));
    return plain ? text_of(value) : PyObject_Format(value, specification);
}
QUICK PyObject *joined(PyObject *parts) { return PyUnicode_Join(empty_text, parts); }
#define are_strings(a, b) (a != b && PyUnicode_CheckExact(a) && PyUnicode_CheckExact(b))
QUICK PyObject *extended(PyObject *text, PyObject *more) {
    Py_ssize_t size = PyUnicode_GET_LENGTH(text), added = PyUnicode_GET_LENGTH(more);
    if (size > 1 && Py_REFCNT(text) == 1 && PyUnicode_IS_COMPACT_ASCII(text) && PyUnicode_IS_COMPACT_ASCII(more)) {
        if (PyUnicode_Resize(&text, size + added) < 0) return Py_DECREF(text), NULL;
        if (added == 1) ASCII_OF(text)[size] = *ASCII_OF(more);
        else memcpy(ASCII_OF(text) + size, ASCII_OF(more), added);
    } else {
        PyUnicode_Append(&text, more);
    }
    return text;
}

/* Items */

QUICK PyObject **list_slot(PyObject *list, int64 index) {
    if (!is_list(list)) return NULL;
    if (index < 0) index += PyList_GET_SIZE(list);
    return (size_t)index < (size_t)PyList_GET_SIZE(list) ? &PyList_GET_ITEM(list, index) : NULL;
}
/* These take over their key, which is NULL if it could not be made. */
SLOW PyObject *get_under(PyObject *container, PyObject *key) {
    PyObject *item = key ? PyObject_GetItem(container, key) : NULL;
    Py_XDECREF(key);
    return item;
}
SLOW int set_under(PyObject *container, PyObject *key, PyObject *value) {
    int status = key ? PyObject_SetItem(container, key, value) : -1;
    Py_XDECREF(key);
    return status;
}
SLOW PyObject *get_elsewhere(PyObject *container, int64 index) {
    PyObject **slot = list_slot(container, index);
    if (slot) return Py_NewRef(*slot);
    if (PyUnicode_CheckExact(container) && (size_t)index < (size_t)PyUnicode_GET_LENGTH(container))
        return character(PyUnicode_READ_CHAR(container, index));
    return get_under(container, box_int(index));
}
QUICK PyObject *get_letter(PyObject *text, int64 index) {
    int plain = PyUnicode_CheckExact(text) && PyUnicode_IS_COMPACT_ASCII(text) && (size_t)index < (size_t)PyUnicode_GET_LENGTH(text);
    return likely(plain) ? Py_NewRef(letters[ASCII_OF(text)[index] & 127]) : get_elsewhere(text, index);
}
SLOW PyObject *get_section(PyObject *whole, int64 start, int64 stop) {
    if ((start | stop) < 0) return PySequence_GetSlice(whole, start, stop);
    if (PyUnicode_CheckExact(whole)) return PyUnicode_Substring(whole, start, stop);
    return PyList_CheckExact(whole) ? PyList_GetSlice(whole, start, stop) : PySequence_GetSlice(whole, start, stop);
}
QUICK PyObject *get_at(PyObject *container, int64 index) {
    if (PyList_CheckExact(container) && likely((size_t)index < (size_t)PyList_GET_SIZE(container)))
        return Py_NewRef(PyList_GET_ITEM(container, index));
    if (PyTuple_CheckExact(container) && likely((size_t)index < (size_t)PyTuple_GET_SIZE(container)))
        return Py_NewRef(PyTuple_GET_ITEM(container, index));
    return get_elsewhere(container, index);
}
QUICK PyObject *get_number(PyObject *container, Number key) {
    return key.whole && is_int64(key.value) ? get_at(container, (int64)key.value) : get_under(container, box_number(key));
}
QUICK PyObject *get_item(PyObject *container, PyObject *key) {
    if (PyUnicode_CheckExact(key) && is_dict(container)) {
        PyObject *item = PyDict_GetItemWithError(container, key);
        if (likely(item)) return Py_NewRef(item);
    } else if (PyLong_CheckExact(key) && is_small(key)) {
        return get_at(container, small_value(key));
    }
    return PyObject_GetItem(container, key);
}
QUICK int set_at(PyObject *container, int64 index, PyObject *value) {
    PyObject **slot = list_slot(container, index);
    if (unlikely(!slot)) return set_under(container, box_int(index), value);
    Py_SETREF(*slot, Py_NewRef(value));
    return 0;
}
QUICK int set_number(PyObject *container, Number key, PyObject *value) {
    return key.whole && is_int64(key.value) ? set_at(container, (int64)key.value, value) : set_under(container, box_number(key), value);
}
QUICK int set_item(PyObject *container, PyObject *key, PyObject *value) {
    if (PyDict_CheckExact(container)) return PyDict_SetItem(container, key, value);
    if (PyLong_CheckExact(key) && is_small(key)) return set_at(container, small_value(key), value);
    return PyObject_SetItem(container, key, value);
}

/* Attributes. Each use remembers the last class that it saw, and where that keeps the slot. */

typedef struct { PyTypeObject *type; Py_ssize_t offset; } Field;
SLOW Py_ssize_t slot_offset(PyTypeObject *type, PyObject *name) {
    PyObject *found = _PyType_Lookup(type, name);
    if (!found || !Py_IS_TYPE(found, &PyMemberDescr_Type)) return 0;
    if (type->tp_getattro != PyObject_GenericGetAttr || type->tp_setattro != PyObject_GenericSetAttr) return 0;
    PyMemberDef *member = ((PyMemberDescrObject *)found)->d_member;
    int own = PyType_IsSubtype(type, PyDescr_TYPE(found));
    return own && member->type == T_OBJECT_EX && !member->flags ? member->offset : 0;
}
SLOW void remember(Field *field, PyTypeObject *type, PyObject *name) {
    PyTypeObject *old = field->type;
    field->offset = slot_offset(type, name);
    field->type = (PyTypeObject *)Py_NewRef(type);
    Py_XDECREF(old);
}
QUICK PyObject **field_slot(Field *field, PyObject *owner, PyObject *name) {
    while (unlikely(field->type != Py_TYPE(owner))) remember(field, Py_TYPE(owner), name);
    return likely(field->offset) ? (PyObject **)((char *)owner + field->offset) : NULL;
}
QUICK PyObject *read_field(PyObject **slot, PyObject *owner, PyObject *name) {
    return likely(slot && *slot) ? Py_NewRef(*slot) : PyObject_GetAttr(owner, name);
}
QUICK int write_field(PyObject **slot, PyObject *owner, PyObject *name, PyObject *value) {
    if (unlikely(!slot)) return PyObject_SetAttr(owner, name, value);
    Py_XSETREF(*slot, Py_NewRef(value));
    return 0;
}
#define SLOT(owner, name) ({ static Field field; field_slot(&field, owner, name); })
#define get_field(owner, name) read_field(SLOT(owner, name), owner, name)
#define set_field(owner, name, value) write_field(SLOT(owner, name), owner, name, value)

/* There is one char for each character, and it never changes. Each use remembers the ASCII ones. */

QUICK PyObject *remembered(PyObject **known, binaryfunc read, PyObject *whole, PyObject *key, size_t code) {
    if (unlikely(code >= 128)) return read(whole, key);
    if (unlikely(!known[code])) known[code] = read(whole, key);
    return Py_XNewRef(known[code]);
}
QUICK size_t code_in(PyObject *key) {
    if (is_small(key)) return small_value(key);
    return PyUnicode_CheckExact(key) && PyUnicode_IS_COMPACT_ASCII(key) && PyUnicode_GET_LENGTH(key) == 1 ? *ASCII_OF(key) : 128;
}
#define REMEMBERED(read, whole, key, code) ({ static PyObject *known[128]; remembered(known, read, whole, key, code); })
#define get_char(table, key) REMEMBERED(PyObject_GetItem, table, key, code_in(key))
#define get_char_field(owner, name) REMEMBERED(PyObject_GetAttr, owner, name, code_in(owner))

/* Writing C numbers into Python's containers */

#define WITH_BOX(made, write) \
    PyObject *box = made; \
    int status = box ? write : -1; \
    Py_XDECREF(box); \
    return status;
#define WRITERS(type, boxed, worth_a_search) \
    QUICK int set_at_##type(PyObject *container, int64 index, type value) { \
        PyObject **slot = list_slot(container, index); \
        if (slot && overwrites_##type(*slot, value)) return 0; \
        WITH_BOX(boxed(value), set_at(container, index, box)) \
    } \
    QUICK int set_number_##type(PyObject *container, Number key, type value) { \
        WITH_BOX(boxed(value), set_number(container, key, box)) \
    } \
    QUICK int set_item_##type(PyObject *container, PyObject *key, type value) { \
        int named = worth_a_search && PyDict_CheckExact(container) && PyUnicode_CheckExact(key); \
        if (named && overwrites_##type(PyDict_GetItemWithError(container, key), value)) return 0; \
        WITH_BOX(boxed(value), set_item(container, key, box)) \
    } \
    QUICK int write_##type(PyObject **slot, PyObject *owner, PyObject *name, type value) { \
        if (slot && overwrites_##type(*slot, value)) return 0; \
        WITH_BOX(boxed(value), write_field(slot, owner, name, box)) \
    }
WRITERS(double, PyFloat_FromDouble, 1)
WRITERS(int64, box_int, 0)
#define set_field_double(owner, name, value) write_double(SLOT(owner, name), owner, name, value)
#define set_field_int64(owner, name, value) write_int64(SLOT(owner, name), owner, name, value)

/* Methods */

#define COUNT(...) (sizeof((PyObject *[]){NULL, ##__VA_ARGS__}) / sizeof(PyObject *) - 1)
/* A method of Python's own strings, lists and dicts never changes, so each use remembers it. */
typedef struct { PyTypeObject *type; PyObject *name, *method; } Method;
SLOW PyObject *call_method(Method *known, PyObject *name, PyObject **given, size_t count) {
    PyTypeObject *type = Py_TYPE(given[0]);
    if (unlikely(known->type != type || known->name != name)) {
        PyObject *found = type == &PyUnicode_Type || type == &PyList_Type || type == &PyDict_Type ? _PyType_Lookup(type, name) : NULL;
        if (!found || !Py_IS_TYPE(found, &PyMethodDescr_Type)) return PyObject_VectorcallMethod(name, given, count, NULL);
        *known = (Method){type, name, found};
    }
    return ((PyMethodDescrObject *)known->method)->vectorcall(known->method, given, count, NULL);
}
#define METHOD(name, ...) ({ static Method known; call_method(&known, name, (PyObject *[]){__VA_ARGS__}, COUNT(__VA_ARGS__)); })
QUICK PyObject *call_append(PyObject *name, PyObject *list, PyObject *item) {
    if (!is_list(list)) return METHOD(name, list, item);
    Py_ssize_t size = PyList_GET_SIZE(list);
    if (size < ((PyListObject *)list)->allocated) {
        PyList_SET_ITEM(list, size, Py_NewRef(item));
        Py_SET_SIZE(list, size + 1);
    } else if (PyList_Append(list, item) < 0) {
        return NULL;
    }
    Py_RETURN_NONE;
}
QUICK PyObject *call_get(PyObject *name, PyObject *map, PyObject *key) {
    if (!PyDict_CheckExact(map)) return METHOD(name, map, key);
    PyObject *item = PyDict_GetItemWithError(map, key);
    return item ? Py_NewRef(item) : PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
}
QUICK PyObject *call_pop(PyObject *name, PyObject *list) {
    if (!is_list(list) || PyList_GET_SIZE(list) <= ((PyListObject *)list)->allocated / 2) return METHOD(name, list);
    Py_SET_SIZE(list, PyList_GET_SIZE(list) - 1);
    return PyList_GET_ITEM(list, PyList_GET_SIZE(list));
}

/* An array of C numbers. To Python it is a list, whose own storage stays empty. */

typedef enum { OF_int64, OF_double, OF_Number, OF_bint, OF_Optional } ItemKind;
typedef struct {
    PyListObject list;
    char *items;
    Py_ssize_t size, capacity, width;
    ItemKind kind;
} Array;
static PyTypeObject Array_Type;
#define ARRAY(value) ((Array *)(value))
#define is_array(value) Py_IS_TYPE(value, &Array_Type)
#define ITEM(array, index) ((array)->items + (index) * (array)->width)

SLOW int reserve(Array *array, Py_ssize_t size) {
    if (size <= array->capacity) return 0;
    Py_ssize_t capacity = array->capacity ? size + size / 4 + 4 : size;
    char *items = size < PY_SSIZE_T_MAX / 32 ? PyMem_Realloc(array->items, capacity * array->width) : NULL;
    if (!items) return PyErr_NoMemory(), -1;
    array->items = items;
    array->capacity = capacity;
    return 0;
}
SLOW PyObject *new_array(ItemKind kind, Py_ssize_t width, Py_ssize_t capacity) {
    Array *array = PyObject_GC_New(Array, &Array_Type);
    if (!array) return NULL;
    *array = (Array){.list.ob_base.ob_base = array->list.ob_base.ob_base, .kind = kind, .width = width};
    if (reserve(array, capacity) < 0) Py_CLEAR(array);
    return (PyObject *)array;
}

/* Quick ways. What is no such array is left to Python, which fails on it. */

SLOW int wrong_class(PyObject *result) {
    Py_XDECREF(result);
    if (!PyErr_Occurred()) PyErr_SetString(PyExc_TypeError, "a container of an unexpected class");
    return -1;
}
SLOW int refuse_item(PyObject *array, int64 index, int writes) {
    if (writes && !is_array(array)) return set_under(array, box_int(index), Py_None), wrong_class(NULL);
    return wrong_class(get_under(array, box_int(index)));
}
QUICK int64 item_position(PyObject *key) {
    if (likely(is_small(key))) return small_value(key);
    if (PyIndex_Check(key)) return PyNumber_AsSsize_t(key, PyExc_IndexError);
    return PyErr_Format(PyExc_TypeError, "list indices must be integers or slices, not %s", Py_TYPE(key)->tp_name), -1;
}
QUICK int64 number_position(Number key) {
    if (likely(key.whole && is_int64(key.value))) return (int64)key.value;
    PyObject *boxed = box_number(key);
    int64 position = boxed ? item_position(boxed) : -1;
    Py_XDECREF(boxed);
    return position;
}
QUICK int holds(PyObject *array, ItemKind kind, int64 *index) {
    if (unlikely(!is_array(array) || ARRAY(array)->kind != kind)) return 0;
    if (likely((size_t)*index < (size_t)ARRAY(array)->size)) return 1;
    if (*index >= 0 || *index < -ARRAY(array)->size) return 0;
    return *index += ARRAY(array)->size, 1;
}
QUICK int64 size_of(PyObject *array) { return likely(is_array(array)) ? ARRAY(array)->size : len_of(array); }

#define ARRAY_OF(name, Value, Item, failure) \
    QUICK PyObject *name##_array(Py_ssize_t capacity) { return new_array(OF_##name, sizeof(Item), capacity); } \
    QUICK Value name##_at(PyObject *array, int64 index) { \
        if (likely(holds(array, OF_##name, &index))) return ((Item *)ARRAY(array)->items)[index]; \
        return refuse_item(array, index, 0), failure; \
    } \
    QUICK int name##_put(PyObject *array, int64 index, Value value) { \
        if (unlikely(!holds(array, OF_##name, &index))) return refuse_item(array, index, 1); \
        ((Item *)ARRAY(array)->items)[index] = value; \
        return 0; \
    } \
    QUICK Value name##_pop(PyObject *array) { \
        int64 index = -1; \
        if (likely(holds(array, OF_##name, &index))) return ((Item *)ARRAY(array)->items)[--ARRAY(array)->size]; \
        return wrong_class(PyObject_CallMethod(array, "pop", NULL)), failure; \
    } \
    QUICK int name##_append(PyObject *self, Value value) { \
        Array *array = ARRAY(self); \
        if (unlikely(!is_array(self) || array->kind != OF_##name)) return wrong_class(PyObject_GetAttrString(self, "append")); \
        if (unlikely(array->size == array->capacity) && reserve(array, array->size + 1) < 0) return -1; \
        ((Item *)array->items)[array->size++] = value; \
        return 0; \
    }
ARRAY_OF(int64, int64, int64, -1)
ARRAY_OF(double, double, double, -1)
ARRAY_OF(Number, Number, Number, number(0, 0))
ARRAY_OF(bint, int, _Bool, -1)
ARRAY_OF(Optional, Optional, Optional, optional(0, 0))

SLOW int refuse_record(PyObject *owner, PyObject *key, int writes) {
    int named = PyUnicode_Check(key);
    if (!writes) return wrong_class((named ? PyObject_GetAttr : PyObject_GetItem)(owner, key));
    return (named ? PyObject_SetAttr : PyObject_SetItem)(owner, key, Py_None), wrong_class(NULL);
}
#define expect_record(owner, type, key, writes) (likely(class_of(owner) == (type)) ? 0 : refuse_record(owner, key, writes))

/* The list's protocol, as far as `flows.py` lets it be used. */

static Py_ssize_t array_length(PyObject *self) { return ARRAY(self)->size; }
static PyObject *array_item(PyObject *self, Py_ssize_t index) {
    Array *array = ARRAY(self);
    if ((size_t)index >= (size_t)array->size) return PyErr_Format(PyExc_IndexError, "list index out of range");
    void *item = ITEM(array, index);
    switch (array->kind) {
        case OF_int64: return box_int(*(int64 *)item);
        case OF_double: return PyFloat_FromDouble(*(double *)item);
        case OF_Number: return box_number(*(Number *)item);
        case OF_Optional: return box_optional(*(Optional *)item);
        default: return box_bool(*(_Bool *)item);
    }
}
static int array_store(Array *array, Py_ssize_t index, PyObject *value) {
    void *item = ITEM(array, index);
    int whole = PyLong_CheckExact(value), real = PyFloat_CheckExact(value);
    if (array->kind == OF_int64 && whole) *(int64 *)item = int_of(value);
    else if (array->kind == OF_double && real) *(double *)item = real_of(value);
    else if (array->kind == OF_Number && (whole || real)) *(Number *)item = number_of(value);
    else if (array->kind == OF_Optional && (whole || value == Py_None)) *(Optional *)item = optional_of(value);
    else if (array->kind == OF_bint && PyBool_Check(value)) *(_Bool *)item = value == Py_True;
    else return wrong_class(NULL);
    return PyErr_Occurred() ? -1 : 0;
}
SLOW int array_fill(PyObject *self, PyObject *tuple) {
    if (reserve(ARRAY(self), PyTuple_GET_SIZE(tuple)) < 0) return -1;
    for (Array *array = ARRAY(self); array->size < PyTuple_GET_SIZE(tuple); array->size++)
        if (array_store(array, array->size, PyTuple_GET_ITEM(tuple, array->size)) < 0) return -1;
    return 0;
}
static void array_remove(Array *array, Py_ssize_t start, Py_ssize_t count) {
    array->size -= count;
    if (count) memmove(ITEM(array, start), ITEM(array, start + count), (array->size - start) * array->width);
}
/* It has room for them. */
static void array_extend(Array *array, Array *source, Py_ssize_t start, Py_ssize_t count) {
    if (count) memcpy(ITEM(array, array->size), ITEM(source, start), count * array->width);
    array->size += count;
}
static PyObject *array_section(Array *source, Py_ssize_t start, Py_ssize_t count, Py_ssize_t spare) {
    PyObject *made = new_array(source->kind, source->width, count + spare);
    if (made) array_extend(ARRAY(made), source, start, count);
    return made;
}
/* Gives how many items the key takes, or -1. */
static Py_ssize_t array_locate(Array *array, PyObject *key, Py_ssize_t *start, Py_ssize_t *step) {
    if (PySlice_Check(key)) {
        Py_ssize_t stop;
        return PySlice_Unpack(key, start, &stop, step) < 0 ? -1 : PySlice_AdjustIndices(array->size, start, &stop, *step);
    }
    int64 index = item_position(key);
    if (index == -1 && PyErr_Occurred()) return -1;
    if (!holds((PyObject *)array, array->kind, &index)) return array_item((PyObject *)array, -1), -1;
    return *start = index, *step = 1;
}
static PyObject *array_subscript(PyObject *self, PyObject *key) {
    Py_ssize_t start, step, count = array_locate(ARRAY(self), key, &start, &step);
    if (count < 0 || !PySlice_Check(key)) return count < 0 ? NULL : array_item(self, start);
    if (step == 1) return array_section(ARRAY(self), start, count, 0);
    PyObject *made = array_section(ARRAY(self), 0, 0, count);
    for (Py_ssize_t at = 0; made && at < count; at++) array_extend(ARRAY(made), ARRAY(self), start + at * step, 1);
    return made;
}
static int array_assign(PyObject *self, PyObject *key, PyObject *value) {
    Py_ssize_t start, step, count = array_locate(ARRAY(self), key, &start, &step);
    if (count < 0 || step != 1 || (value && PySlice_Check(key))) return wrong_class(NULL);
    return value ? array_store(ARRAY(self), start, value) : (array_remove(ARRAY(self), start, count), 0);
}
QUICK int delete_at(PyObject *container, int64 index) {
    PyObject **slot = list_slot(container, index);
    Py_ssize_t last = slot ? PyList_GET_SIZE(container) - 1 : 0;
    if (slot && slot == &PyList_GET_ITEM(container, last) && last >= ((PyListObject *)container)->allocated / 2 - 8) {
        Py_SET_SIZE(container, last);
        Py_DECREF(*slot);
        return 0;
    }
    if (is_array(container) && holds(container, ARRAY(container)->kind, &index)) return array_remove(ARRAY(container), index, 1), 0;
    PyObject *key = box_int(index);
    int status = key ? PyObject_DelItem(container, key) : -1;
    Py_XDECREF(key);
    return status;
}
static int array_accepts(PyObject *self, PyObject *other) {
    if (is_array(other) && ARRAY(other)->kind == ARRAY(self)->kind) return 1;
    return PyErr_Format(PyExc_TypeError, "can only concatenate list (not \"%s\") to list", Py_TYPE(other)->tp_name), 0;
}
static PyObject *array_add_to(PyObject *self, PyObject *other) {
    if (!array_accepts(self, other) || reserve(ARRAY(self), ARRAY(self)->size + ARRAY(other)->size) < 0) return NULL;
    array_extend(ARRAY(self), ARRAY(other), 0, ARRAY(other)->size);
    return Py_NewRef(self);
}
static PyObject *array_add(PyObject *self, PyObject *other) {
    PyObject *made = array_accepts(self, other) ? array_section(ARRAY(self), 0, ARRAY(self)->size, ARRAY(other)->size) : NULL;
    if (made) array_extend(ARRAY(made), ARRAY(other), 0, ARRAY(other)->size);
    return made;
}
static PyObject *array_repeat(PyObject *self, Py_ssize_t times) {
    Py_ssize_t size = 0;
    if (times > 0 && __builtin_mul_overflow(ARRAY(self)->size, times, &size)) return PyErr_NoMemory();
    Py_ssize_t first = Py_MIN(ARRAY(self)->size, size);
    Array *made = ARRAY(array_section(ARRAY(self), 0, first, size - first));
    while (made && made->size < size) array_extend(made, made, 0, Py_MIN(made->size, size - made->size));
    return (PyObject *)made;
}
static PyObject *array_copy(PyObject *self, PyObject *unused) { return array_section(ARRAY(self), 0, ARRAY(self)->size, 0); }
static PyObject *array_boxed(PyObject *self, PyObject *unused) { return PySequence_List(self); }
static PyObject *array_pop(PyObject *self, PyObject *const *given, Py_ssize_t count) {
    Py_ssize_t start = ARRAY(self)->size - 1, step;
    if (count && array_locate(ARRAY(self), given[0], &start, &step) < 0) return NULL;
    PyObject *item = array_item(self, start);
    if (item) array_remove(ARRAY(self), start, 1);
    return item;
}
static PyObject *array_is_value(PyObject *self, void *unused) { Py_RETURN_TRUE; }
static int array_traverse(PyObject *self, visitproc visit, void *arg) { return 0; }
static void array_free(PyObject *self) {
    PyMem_Free(ARRAY(self)->items);
    PyObject_GC_Del(self);
}
static PyTypeObject Array_Type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "list",
    .tp_basicsize = sizeof(Array),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION,
    .tp_dealloc = array_free,
    .tp_traverse = array_traverse,
    .tp_iter = PySeqIter_New,
    .tp_as_mapping = &(PyMappingMethods){array_length, array_subscript, array_assign},
    .tp_as_sequence = &(PySequenceMethods){
        .sq_length = array_length, .sq_item = array_item, .sq_concat = array_add,
        .sq_inplace_concat = array_add_to, .sq_repeat = array_repeat, .sq_inplace_repeat = array_repeat},
    .tp_getset = (PyGetSetDef[]){{"_is_value", array_is_value}, {NULL}},
    .tp_methods = (PyMethodDef[]){
        {"copy", array_copy, METH_NOARGS}, {"__copy__", array_copy, METH_NOARGS}, {"__boxed__", array_boxed, METH_NOARGS},
        {"pop", (PyCFunction)array_pop, METH_FASTCALL}, {NULL}},
};
QUICK PyObject *array_class(void) {
    Array_Type.tp_base = &PyList_Type;
    return PyType_Ready(&Array_Type) < 0 ? NULL : Py_NewRef(&Array_Type);
}

/* Calls into, out of and within native code. */

/* Signals, other threads, and depth */

#define TICKS 50000
static int ticks = TICKS;
/* Entering a Python function is what handles signals and lets another thread run. */
SLOW int let_others_run(void) {
    ticks = TICKS;
    PyThreadState *thread = PyThreadState_Get();
    DEPTH_LEFT(thread) += 10;
    PyObject *result = PyObject_CallNoArgs(pause_point);
    DEPTH_LEFT(thread) -= 10;
    Py_XDECREF(result);
    return result ? 0 : -1;
}
QUICK int tick(void) { return likely(--ticks > 0) ? 0 : let_others_run(); }
SLOW int too_deep(void) {
    PyErr_SetString(PyExc_RecursionError, "maximum recursion depth exceeded");
    return -1;
}
#define descend(depth, floor) (unlikely((depth) <= 0 || (char *)__builtin_frame_address(0) < (floor)) ? too_deep() : tick())

/* A quarter of the thread's stack is left for what a script's deepest call may run. */
static char *stack_floor(void) {
    static __thread char *floor;
    if (!floor) {
        void *low = NULL;
        size_t size = 0;
#if defined(__APPLE__)
        size = pthread_get_stacksize_np(pthread_self());
        low = (char *)pthread_get_stackaddr_np(pthread_self()) - size;
#elif defined(__linux__)
        pthread_attr_t attributes;
        if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
            pthread_attr_getstack(&attributes, &low, &size);
            pthread_attr_destroy(&attributes);
        }
#endif
        floor = low ? (char *)low + size / 4 : (char *)__builtin_frame_address(0) - (96 << 10);
    }
    return floor;
}

/* Calls a function of the runtime's, even at the limit of depth. What it raises is dropped. */
SLOW void report(const char *name, PyObject *first, PyObject *second) {
    PyThreadState *thread = PyThreadState_Get();
    DEPTH_LEFT(thread) += 50;
    PyObject *result = PyObject_CallMethod(runtime, name, "OO", first, second);
    DEPTH_LEFT(thread) -= 50;
    if (result) Py_DECREF(result); else PyErr_Clear();
}
#define keep_variables(names, values) (report("keep_variables", names, values), 0)

/* A C function with its environment. A script's function is a Python function around one. */

typedef struct {
    PyObject_HEAD
    vectorcallfunc vectorcall;
    Entry entry;
    PyObject *environment;
    Py_ssize_t count;
    int exact;  /* its Python function passes this many arguments on as they are */
} Bound;
static PyTypeObject Bound_Type;

SLOW void restate_failure(void) {
    PyObject *kind, *error, *traceback;
    PyErr_Fetch(&kind, &error, &traceback);
    PyErr_NormalizeException(&kind, &error, &traceback);
    report("restate", error, traceback ? traceback : Py_None);
    Py_XDECREF(traceback);
    PyErr_Restore(kind, error, PyException_GetTraceback(error));
}
static PyObject *bound_call(PyObject *self, PyObject *const *given, size_t count, PyObject *names) {
    Bound *bound = (Bound *)self;
    if (PyVectorcall_NARGS(count) != bound->count || names) return PyErr_BadArgument(), NULL;
    Py_ssize_t depth = DEPTH_LEFT(PyThreadState_Get());
    char *floor = stack_floor();
    if (descend(depth + 1, floor) < 0) return NULL;
    PyObject *result = bound->entry(bound->environment, depth, floor, (PyObject **)given);
    if (!result) restate_failure();
    return result;
}
static int bound_traverse(PyObject *self, visitproc visit, void *arg) {
    Py_VISIT(((Bound *)self)->environment);
    return 0;
}
static void bound_free(PyObject *self) {
    PyObject_GC_UnTrack(self);
    Py_DECREF(((Bound *)self)->environment);
    PyObject_GC_Del(self);
}
static PyTypeObject Bound_Type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "native function",
    .tp_basicsize = sizeof(Bound),
    .tp_dealloc = bound_free,
    .tp_vectorcall_offset = offsetof(Bound, vectorcall),
    .tp_call = PyVectorcall_Call,
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_HAVE_VECTORCALL,
    .tp_traverse = bound_traverse,
};
SLOW PyObject *new_bound(Entry entry, PyObject *environment, Py_ssize_t count, int exact) {
    Bound *bound = PyObject_GC_New(Bound, &Bound_Type);
    if (!bound) return NULL;
    bound->vectorcall = bound_call;
    bound->entry = entry;
    bound->environment = Py_NewRef(environment);
    bound->count = count;
    bound->exact = exact;
    PyObject_GC_Track(bound);
    return (PyObject *)bound;
}

QUICK Bound *bound_of(PyObject *function) {
    PyObject *cells = PyFunction_Check(function) ? PyFunction_GET_CLOSURE(function) : NULL;
    Bound *bound = cells && PyTuple_GET_SIZE(cells) == 1 ? (Bound *)PyCell_GET(PyTuple_GET_ITEM(cells, 0)) : NULL;
    return bound && Py_IS_TYPE(bound, &Bound_Type) && bound->exact ? bound : NULL;
}
QUICK PyObject *callback(PyObject *function) { return Py_NewRef((PyObject *)bound_of(function) ?: function); }

/* Calls of unknown functions */

#define MOST_ARGUMENTS 12
typedef struct { PyTypeObject *type; int fills; int offsets[MOST_ARGUMENTS]; } Constructor;

/* A class with `_fields` and `__slots__` has an `__init__` that only fills the slots in order. */
SLOW void inspect_class(Constructor *known, PyTypeObject *type, Py_ssize_t count) {
    PyTypeObject *old = known->type;
    PyObject *own = type->tp_flags & Py_TPFLAGS_HEAPTYPE ? type->tp_dict : NULL;
    PyObject *slots = own && PyDict_GetItemString(own, "_fields") ? PyDict_GetItemString(own, "__slots__") : NULL;
    known->fills = slots && PyTuple_CheckExact(slots) && PyTuple_GET_SIZE(slots) == count && type->tp_new == PyBaseObject_Type.tp_new;
    for (Py_ssize_t at = 0; known->fills && at < count; at++)
        known->fills = (known->offsets[at] = slot_offset(type, PyTuple_GET_ITEM(slots, at))) != 0;
    known->type = (PyTypeObject *)Py_NewRef(type);
    Py_XDECREF(old);
}

/* It takes over the arguments. There is room for one more in front of them. */
SLOW PyObject *invoke(Constructor *known, PyObject *function, Py_ssize_t depth, char *floor, PyObject **given, Py_ssize_t count) {
    PyObject *result = NULL;
    if (PyType_Check(function)) {
        while (known->type != (PyTypeObject *)function) inspect_class(known, (PyTypeObject *)function, count);
        if (known->fills) {
            Constructor layout = *known;  /* allocating may run other code */
            if (!(result = layout.type->tp_alloc(layout.type, 0))) goto release;
            for (Py_ssize_t at = 0; at < count; at++) *(PyObject **)((char *)result + layout.offsets[at]) = given[at];
            return result;
        }
    } else if (PyMethod_Check(function)) {
        *--given = Py_NewRef(PyMethod_GET_SELF(function));
        function = PyMethod_GET_FUNCTION(function);
        count++;
    }
    if (descend(depth, floor) < 0) goto release;
    Bound *bound = bound_of(function);
    unsigned lent = 0;
    if (PyFunction_Check(function)) {
        /* The callee takes references of its own before any code runs. Ours would be counted as a holder. */
        for (Py_ssize_t at = 0; at < count; at++) {
            if (Py_REFCNT(given[at]) > 1) {
                Py_DECREF(given[at]);
                lent |= 1u << at;
            }
        }
    }
    if (bound && bound->count == count) {
        result = bound->entry(bound->environment, depth - 1, floor, given);
    } else {
        PyThreadState *thread = PyThreadState_Get();
        Py_ssize_t used = DEPTH_LEFT(thread) - depth;
        DEPTH_LEFT(thread) -= used;
        result = PyObject_Vectorcall(function, given, count, NULL);
        DEPTH_LEFT(thread) += used;
    }
    for (Py_ssize_t at = 0; at < count; at++) if (!(lent >> at & 1)) Py_DECREF(given[at]);
    return result;
release:
    for (Py_ssize_t at = 0; at < count; at++) Py_DECREF(given[at]);
    return NULL;
}
#define CALL(function, depth, floor, ...) ({ \
    static Constructor known; \
    PyObject *given[] = {NULL, ##__VA_ARGS__}; \
    invoke(&known, function, depth, floor, given + 1, sizeof given / sizeof *given - 1); })

/* A shared list, or a value whose fields are its slots, is copied here. `function` takes the rest. */
SLOW PyObject *copy_shared(Constructor *known, PyObject *function, PyObject *value, int64 holders) {
    if (holders <= 2) return Py_NewRef(value);
    if (PyList_CheckExact(value)) return PyList_GetSlice(value, 0, PyList_GET_SIZE(value));
    if (is_array(value)) return array_copy(value, NULL);
    PyTypeObject *type = Py_TYPE(value);
    Py_ssize_t count = (type->tp_basicsize - sizeof(PyObject)) / sizeof(PyObject *);
    while (known->type != type && count <= MOST_ARGUMENTS) {
        inspect_class(known, type, count);
        known->fills = known->fills && _PyType_Lookup(type, is_value_name);
    }
    if (known->type != type || !known->fills) return PyObject_CallOneArg(function, value);
    Constructor layout = *known;
    PyObject *copy = type->tp_alloc(type, 0);
    for (Py_ssize_t at = 0; copy && at < count; at++)
        *(PyObject **)((char *)copy + layout.offsets[at]) = Py_XNewRef(*(PyObject **)((char *)value + layout.offsets[at]));
    return copy;
}
#define unshared(function, value, holders) ({ static Constructor known; copy_shared(&known, function, value, holders); })

static int prepare(PyObject *module) {
    runtime = Py_NewRef(module);
    for (int at = 0; at < 262; at++) small_ints[at] = PyLong_FromLong(at - 5);
    for (int at = 0; at < 128; at++) letters[at] = PyUnicode_FromOrdinal(at);
    if (!(is_value_name = PyUnicode_InternFromString("_is_value"))) return -1;
    if (!(no_value = PyObject_GetAttrString(module, "NO_VALUE"))) return -1;
    if (!(pause_point = PyObject_GetAttrString(module, "pause"))) return -1;
    return (empty_text = PyUnicode_New(0, 0)) ? PyType_Ready(&Bound_Type) : -1;
}
    """
    ctypedef long long int64
    ctypedef long long int128 "__int128"
    ctypedef void* Class
    ctypedef struct Number:
        double value
        bint whole
    ctypedef struct Optional:
        int64 value
        bint present
    ctypedef object (*Entry)(object, Py_ssize_t, char*, PyObject**)
    Class INT_CLASS, FLOAT_CLASS, BOOL_CLASS
    bint unlikely(bint)
    int prepare(object) except -1
    PyObject** kept(object)
    int tick() except -1
    int descend(Py_ssize_t, char*) except -1
    int keep_variables(object, object)
    object unset()
    bint is_unset(object)
    int refuse_unset(object, bint) except -1
    PyObject* take(object)
    PyObject* share(object)
    object adopt(PyObject*)
    int64 references(PyObject*)
    object new_bound(Entry, object, Py_ssize_t, bint)
    object callback(object)
    object unshared(object, object, int64)
    object type_of(object)
    bint is_instance(object, object) except -1
    Class class_of(object)
    Class number_class(Number)
    object box_int(int64)
    object box_wide(int128)
    object box_real "PyFloat_FromDouble"(double)
    object box_number(Number)
    object box_bool(bint)
    int64 int_of(object) except? -1
    int128 wide_of(object) except? -1
    double real_of(object) except? -1
    Number number_of(object) except *
    bint truth(object) except -1
    int128 wide(int64, unsigned long long)
    Number number(double, bint)
    int64 whole_part(Number)
    Optional optional(int64, bint)
    Optional optional_of(object) except *
    object box_optional(Optional)
    Class optional_class(Optional)
    bint same_optional(Optional, Optional)
    int64 bit_length(int128)
    int64 int_abs "llabs"(int64)
    int64 int_divide(int64, int64)
    int64 int_modulo(int64, int64)
    int64 int_shift_left(int64, int64)
    int64 int_shift_right(int64, int64)
    int128 wide_divide(int128, int128)
    int128 wide_modulo(int128, int128)
    int128 wide_shift_left(int128, int128)
    int128 wide_shift_right(int128, int128)
    double real_divide(double, double)
    double real_modulo(double, double)
    double real_negate(double)
    Number number_add(Number, Number)
    Number number_subtract(Number, Number)
    Number number_multiply(Number, Number)
    Number number_divide(Number, Number)
    Number number_modulo(Number, Number)
    Number number_negate(Number)
    double fabs(double)
    bint is_finite "isfinite"(double)
    double square_root(double) except? -1
    int64 rounded(double, bint) except? -1
    bint compare(object, object, int) except -1
    bint compare_int(object, int64, int) except -1
    int64 len_of(object) except -1
    int64 ord_of(object) except -1
    bint is_ascii(object) except -1
    bint are_strings(object, object)
    object extended(PyObject*, object)
    object joined(object)
    object formatted(object, object)
    object new_slice "PySlice_New"(object, object, object)
    object get_at(object, int64)
    object decimal(int64)
    object character(int64)
    object text_of(object)
    object get_char(object, object)
    object get_char_field(object, object)
    object get_letter(object, int64)
    object get_section(object, int64, int64)
    object get_number(object, Number)
    object get_item(object, object)
    object get_field(object, object)
    int set_at(object, int64, object) except -1
    int set_number(object, Number, object) except -1
    int set_item(object, object, object) except -1
    int set_field(object, object, object) except -1
    int set_at_double(object, int64, double) except -1
    int set_at_int64(object, int64, int64) except -1
    int set_number_double(object, Number, double) except -1
    int set_number_int64(object, Number, int64) except -1
    int set_item_double(object, object, double) except -1
    int set_item_int64(object, object, int64) except -1
    int set_field_double(object, object, double) except -1
    int set_field_int64(object, object, int64) except -1
    int delete_item "PyObject_DelItem"(object, object) except -1
    object call_append(object, object, object)
    object call_get(object, object, object)
    object call_pop(object, object)
    int delete_at(object, int64) except -1
    object array_class()
    int array_fill(object, object) except -1
    int64 size_of(object) except -1
    int64 item_position(object) except? -1
    int64 number_position(Number) except? -1
    int expect_record(object, Class, object, bint) except -1
    object call0 "CALL"(object, Py_ssize_t, char*)
    object method0 "METHOD"(object)
    object call1 "CALL"(object, Py_ssize_t, char*, PyObject*)
    object method1 "METHOD"(object, object)
    object call2 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*)
    object method2 "METHOD"(object, object, object)
    object call3 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*, PyObject*)
    object method3 "METHOD"(object, object, object, object)
    object call4 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*, PyObject*, PyObject*)
    object method4 "METHOD"(object, object, object, object, object)
    object call5 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*)
    object method5 "METHOD"(object, object, object, object, object, object)
    object call6 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*)
    object method6 "METHOD"(object, object, object, object, object, object, object)
    object call7 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*)
    object method7 "METHOD"(object, object, object, object, object, object, object, object)
    object call8 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*)
    object method8 "METHOD"(object, object, object, object, object, object, object, object, object)
    object call9 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*)
    object method9 "METHOD"(object, object, object, object, object, object, object, object, object, object)
    object call10 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*)
    object method10 "METHOD"(object, object, object, object, object, object, object, object, object, object, object)
    object call11 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*)
    object method11 "METHOD"(object, object, object, object, object, object, object, object, object, object, object, object)
    object call12 "CALL"(object, Py_ssize_t, char*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*, PyObject*)
    object method12 "METHOD"(object, object, object, object, object, object, object, object, object, object, object, object, object)
    object Number_array(Py_ssize_t)
    int Number_append(object, Number) except -1
    int Number_put(object, int64, Number) except -1
    Number Number_at(object, int64) except *
    Number Number_pop(object) except *
    object Optional_array(Py_ssize_t)
    int Optional_append(object, Optional) except -1
    int Optional_put(object, int64, Optional) except -1
    Optional Optional_at(object, int64) except *
    Optional Optional_pop(object) except *
    object bint_array(Py_ssize_t)
    int bint_append(object, bint) except -1
    int bint_put(object, int64, bint) except -1
    bint bint_at(object, int64) except -1
    bint bint_pop(object) except -1
    object double_array(Py_ssize_t)
    int double_append(object, double) except -1
    int double_put(object, int64, double) except -1
    double double_at(object, int64) except? -1
    double double_pop(object) except? -1
    object int64_array(Py_ssize_t)
    int int64_append(object, int64) except -1
    int int64_put(object, int64, int64) except -1
    int64 int64_at(object, int64) except? -1
    int64 int64_pop(object) except? -1


cdef PyObject** linked0

@cython.final
@cython.internal
@cython.freelist(64)
@cython.trashcan(True)
cdef class Record0_1:
    cdef double f0
    cdef object f1
    _is_value = True
    def __copy__(self):
        cdef Record0_1 copy = Record0_1.__new__(Record0_1)
        copy.f0 = self.f0
        copy.f1 = self.f1
        return copy
    def __boxed__(self):
        return native.boxed([0, 1], [box_real(self.f0), self.f1])

cdef object f0_2_main(object outer, Py_ssize_t depth, char* floor):
    cdef object o1
    cdef int64 i1
    cdef int64 i2
    cdef int64 i3
    cdef int64 i4
    cdef object o5
    cdef double d1
    cdef object o2
    cdef double d3
    cdef double d4
    cdef object o6
    cdef double d2
    cdef object o3
    cdef object o4
    cdef object v_Step = None
    cdef object v_lengths = None
    cdef object v_step = None
    cdef int64 i64_i = 0
    try:
        o1 = call0((<object>linked0[0]), depth, floor)
        del o1
        v_Step = (<object>linked0[1])()
        o1 = int64_array(2)
        int64_append(o1, 1)
        int64_append(o1, 2)
        v_lengths = o1
        del o1
        v_step = None
        i1 = 0
        i2 = 2
        i3 = 1
        while i1 < i2:
            tick()
            i64_i = i1
            i1 += i3
            i4 = int64_at(v_lengths, i64_i)
            int64_put(v_lengths, i64_i, (i4 + i64_i))
            i4 = int64_at(v_lengths, i64_i)
            o5 = Record0_1.__new__(Record0_1)
            (<Record0_1>o5).f0 = ((<double>i4) / (<double>2))
            (<Record0_1>o5).f1 = v_step
            v_step = o5
            del o5
        if (<Class>v_step != <Class>None):
            expect_record(v_step, <Class>Record0_1, (<object>linked0[3]), False)
            d1 = (<Record0_1>v_step).f0
            d3 = d1
        else:
            o2 = call2((<object>linked0[4]), depth, floor, share(None), share((<object>linked0[5])))
            d4 = real_of(o2)
            del o2
            d3 = d4
        o5 = box_real(d3)
        o6 = call1((<object>linked0[2]), depth, floor, take(o5))
        del o6
        i1 = size_of(v_lengths)
        d2 = f0_4_at(None, depth - 1, floor, share(v_lengths), share(v_step), i1)
        o3 = box_real(d2)
        o4 = call1((<object>linked0[2]), depth, floor, take(o3))
        del o4
    except:
        keep_variables((<object>linked0[7]), (v_Step, v_lengths, v_step, box_int(i64_i), ))
        raise

cdef object f0_2_main_boxed(object outer, Py_ssize_t depth, char* floor, PyObject** given):
    cdef object o1
    o1 = f0_2_main(<object>outer, depth, floor)
    return o1

cdef double f0_4_at(object outer, Py_ssize_t depth, char* floor, PyObject* p0, PyObject* p1, int64 p2) except? -1:
    cdef object a0
    cdef object a1
    cdef object o1
    cdef double d2
    cdef object o3
    cdef double d4
    cdef double d5
    cdef int64 i6
    cdef object v_a = None
    cdef object v_s = None
    cdef int64 i64_i = 0
    cdef object v_value = None
    a0 = adopt(p0)
    a1 = adopt(p1)
    try:
        v_a = a0
        del a0
        v_s = a1
        del a1
        i64_i = p2
        expect_record(v_s, <Class>Record0_1, (<object>linked0[6]), False)
        v_value = (<Record0_1>v_s).f1
        if (<Class>v_value != <Class>None):
            expect_record(v_value, <Class>Record0_1, (<object>linked0[3]), False)
            d2 = (<Record0_1>v_value).f0
            d4 = d2
        else:
            o3 = call2((<object>linked0[4]), depth, floor, share(None), share((<object>linked0[5])))
            d5 = real_of(o3)
            del o3
            d4 = d5
        i6 = int64_at(v_a, 2)
        return (d4 + (<double>i6))
    except:
        keep_variables((<object>linked0[8]), (v_a, v_s, box_int(i64_i), v_value, ))
        raise

def link0(tuple objects):
    global linked0
    native.admit('runtime_support.hook', array_class())
    linked0 = kept(objects)
    return (<object>linked0[9])(new_bound(f0_2_main_boxed, None, 0, True))

from runtime_support import native

prepare(native)
programs = []
programs.append(native.link(globals(), link0, "from runtime_support.hook import Instance, field, println\nfrom runtime_support.process import collect_seldom\ndef __linked_0__():\n    class Step(Instance):\n        fields = ('length', 'next')\n    return Step\ndef __linked_1__(__native__):\n    def main(): return __native__()  # 0\n    return main\n__linked__ = (\n    collect_seldom,\n    __linked_0__,\n    println,\n    0,\n    field,\n    'length',\n    1,\n    ('Step', 'lengths', 'step', 'i'),\n    ('a', 's', 'i', 'value'),\n    __linked_1__,\n)\n", 'runtime_support.hook', 'main', range(1128, 1261), b'eJyNWH9oHMcVvtPtnU9nRZEspxE6J96YJD4hoaTGkBBFIY5dUXWts2ObxsS4YnQ3p7d7e7uX3T3Lwoj4j5CEZgptPaaQkLRpCLSUEhLyk1IKLSGEEAKltLSUFAqFlkJLaek/LaVvZuduf2hPto6bvZn55s2b733zZlZXtesrUzn5t81rq9/UakbeyBk5pnWI6fCAr35bNR2APNauYW3EGDf2yxrXQFu9LoqXsV1D1B2y/XtYKyJuUtZe1aC0+n1sKhkTxoxs+iHWyviZkrUfa1BefUs25ZTlt7FWMWaMe2XtHVkrG4dl7T1Zyxk1WfsN1kaNfcY0GyGBcPh3quEg3IK1zzW4dfWPsukQWsOm3kVeY3s2id1egDaHfUbufCmfy/mB12sE+tmAdvUruk2djQDmdYdeDvTtyiXiqSZfX9IvfHFeP3JxUbb6Ar+kO6a9WGm5nl4TjSa23L+Ij4f1I/iYm5vVr1T0voUL5kV9bkk3F7FJDU/MKgH36Ufmw97txcp2peuZTmA7NdGyEMJmcUJHJ0GNIHBeN2f1pUd0f0F4rBD6nE7Q1uJgNILVFKHteTFjv2l2Fi0igeSxByZzuava9fnJUBiCrwLxA860ky5p8mt89gzf5utQUM88Kx93HT8gTtDvrLHiJWL3KDfyTGubTpPXWck2Heq43BhlFeo012LVhmuvua2WTwNu7GPjojfeNN0Tk2h10qHRBCNmk7O8z1mhEVzmoMG4MQq34nfC2AeTxr1yTPFs4Ho0chm1iq2jZ3vrfsMzu5G/MAb7WdG3zQblUIFpKKXsCR+mFPYLiJ6GagpxsBfa739G+5Zx5ZJinmFyAKrDLfUMg4MpWbFlUrvJceL0UgWuFFkycjcwJb3PMnIjZ5DPFb/uBhGfyKWISvNLl7teFJpSQLwNDBwcwqkODqWpFFtd3uyvrITYEmJHVBAjzB6l1Bsi4VGFqCCigogcImoJWwW0xVOoGWVnh3ewNISwmP9kWGRQuMeJbUfsaK2e0+AwyzRkyee4veAw3E1ZuU23Nl2vKZoy7Nw5EOoC3AXzGRINZ9tz3O10iRfbKZpNWxiMB1nB7UrjRwnb25AogttDNt1PdtNDXMFlBJUVp/szRNPvL2P/VCIqc4qhNCJDu0ONME0kLp6ydLO+HAWIb0xUTqSiCcTMSAYLJ8xLkcQj3h9B3hcV7+lRQjEnFfIUHIfTyOkxAmdkKNMCiyixbiTUm5CyOPeGgLSY919G75dTqjk0SJSFY81mfFsXV1q4p2MaCiieAHCeaetuc4vDOVbCxGr7mC1XM5QTUdEUVNRgHdaoYiMdlMhFQBdbysU06gmFehJRF6SG4SI+2iQDm9y8VipdiJDdGWazx0znVLRItO2zERfV9RQreuYG4II7GQOraG5GMbUzRxQRXVRZaTIzlGlE8rDQxAkueMojLK+CeWDYbkyDqgkdbofkX4Et6NGUGAVZh5P5Vd0ThqnpxQFNz8PL8Ay8AlczD90C5rVIObKG7ETInEK+o+y9D7fv2vuVjN7nVO/X4Rq8AN8CBt/YNfe8OSRjoAjO9bp2PFtSOwiz8kvwHZra7qOZO7i662GUJYwxRDwTU/5rqPxXEffdDHkk0xXeZ/EbLuCO5AXBI84G7QevjxOivU0Ko5pItMLWCGJGstInSmpnbxV+rvo/FOz8AF6naq60CCOfSvLSIk/sagZQi0HH8cZn00aw5uMIt8MzbOcSmeUNmWR/lE6yfbXmWekMDXqeE7/jvZUp2FGUaK9DHYz7QAZ7u67vOvaWOqPDjfQT+ADepayEl3yh6jqrtDdjILa3vbnWpC3SCyXEiu3NEFeOtSYW8TO5iJ+SVG6M5Fk65vvmRrQItie8XEmnPiK4pl9kqA/XdKy3kRoKD8EncuOOwcdSZxMyxkWls8ipz6RTn/adSkspKe1qhihj5/C4UcDOguocz9w7aQRemU6afuxyLgX3K/hlfzv2pTmuaErm2GqGeP+jEP/DFf1WsPbrXXVbXpHvMw2aJcMDCbJ+L8kKmUqLFReSuBnjvH+QUhUQIde+VPcu450wMF3nBG3FUpEj3njgaTgNf4EXcIY/ETbepA1X3tvwBQo5StwVVXa0dHyhHcz4b6mrcMbyQFeFZTfm10NWGYcwzQyoxy0Nf4v5ataI+PVfCiwhhH6YY6RaY4hEXq2KGLEzpHHolIJOhNB0qMTrpE18P06FdVi6J96TcVetE58K/VvT0hJ6at0mf2EUrNm8eGXdGbIEKVY1nDuveMmrgP1ZAf4a7nj4Wx3+jo9/4PefdfiX3Lx4ZBDbJH7SOficlYgvA1bfqQSrPpg8RL9pPY6Pm0HO3SzSmhHFMPDdSbD6Bw+ctpYHwT4hxj8sigdEcVQU94liThT3iOIuLGiS4kpsV+RZZaXTdb1g2cMMHr0PdtxmD89YdrvXcwKzQ9f8XlfAFrqe26A+vsQXBXMypqdEJFnRppeozY1cxlK+Fi2FiKXsT1sF121zqyG9rFlfFY6fE8UZ6T3FMsuuSLaroaODfSF5aYmxa6I4LwywsWCrS9cws+INOEzo1LKx51m+wJ/jC/8HYBTWtg=='))
native.run(programs[0])
__transpiled__ = "hook"
