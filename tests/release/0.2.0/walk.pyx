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
typedef PyObject *(*Entry)(PyObject *, Py_ssize_t, char *, PyObject **);

static PyObject *runtime, *no_value, *pause_point, *empty_text;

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
QUICK PyObject *box_bool(int value) { return Py_NewRef(value ? Py_True : Py_False); }
QUICK int truth(PyObject *value) {
    if (value == Py_True) return 1;
    return value == Py_False || value == Py_None ? 0 : PyObject_IsTrue(value);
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
            char x = *(char *)((PyASCIIObject *)a + 1), y = *(char *)((PyASCIIObject *)b + 1);
            if (x != y) return RELATED(x, y, relation);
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
SLOW PyObject *formatted(PyObject *value, PyObject *specification) {
    int plain = PyUnicode_GET_LENGTH(specification) == 0 && (PyUnicode_CheckExact(value) || PyLong_CheckExact(value));
    return plain ? PyObject_Str(value) : PyObject_Format(value, specification);
}
QUICK PyObject *joined(PyObject *parts) { return PyUnicode_Join(empty_text, parts); }
#define are_strings(a, b) (a != b && PyUnicode_CheckExact(a) && PyUnicode_CheckExact(b))
QUICK PyObject *extended(PyObject *text, PyObject *more) {
    PyUnicode_Append(&text, more);
    return text;
}

/* Items */

QUICK PyObject **list_slot(PyObject *list, int64 index) {
    if (!is_list(list)) return NULL;
    if (index < 0) index += PyList_GET_SIZE(list);
    return (size_t)index < (size_t)PyList_GET_SIZE(list) ? &PyList_GET_ITEM(list, index) : NULL;
}
QUICK int overwrites(PyObject *old, double value) {
    if (!old || !PyFloat_CheckExact(old) || Py_REFCNT(old) != 1) return 0;
    ((PyFloatObject *)old)->ob_fval = value;
    return 1;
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
    if (PyUnicode_CheckExact(container) && (size_t)index < (size_t)PyUnicode_GET_LENGTH(container))
        return PyUnicode_FromOrdinal(PyUnicode_READ_CHAR(container, index));
    return get_under(container, box_int(index));
}
QUICK PyObject *get_at(PyObject *container, int64 index) {
    if (PyTuple_CheckExact(container) && (size_t)index < (size_t)PyTuple_GET_SIZE(container))
        return Py_NewRef(PyTuple_GET_ITEM(container, index));
    PyObject **slot = list_slot(container, index);
    return likely(slot) ? Py_NewRef(*slot) : get_elsewhere(container, index);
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
#define WITH_BOX(write) \
    PyObject *box = PyFloat_FromDouble(value); \
    int status = box ? write : -1; \
    Py_XDECREF(box); \
    return status;
QUICK int set_at_real(PyObject *container, int64 index, double value) {
    PyObject **slot = list_slot(container, index);
    if (slot && overwrites(*slot, value)) return 0;
    WITH_BOX(set_at(container, index, box))
}
QUICK int set_number_real(PyObject *container, Number key, double value) { WITH_BOX(set_number(container, key, box)) }
QUICK int set_item_real(PyObject *container, PyObject *key, double value) {
    int named = PyDict_CheckExact(container) && PyUnicode_CheckExact(key);
    if (named && overwrites(PyDict_GetItemWithError(container, key), value)) return 0;
    WITH_BOX(set_item(container, key, box))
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
QUICK int write_real(PyObject **slot, PyObject *owner, PyObject *name, double value) {
    if (slot && overwrites(*slot, value)) return 0;
    WITH_BOX(write_field(slot, owner, name, box))
}
#define SLOT(owner, name) ({ static Field field; field_slot(&field, owner, name); })
#define get_field(owner, name) read_field(SLOT(owner, name), owner, name)
#define set_field(owner, name, value) write_field(SLOT(owner, name), owner, name, value)
#define set_field_real(owner, name, value) write_real(SLOT(owner, name), owner, name, value)

/* Methods */

#define COUNT(...) (sizeof((PyObject *[]){NULL, ##__VA_ARGS__}) / sizeof(PyObject *) - 1)
#define METHOD(name, ...) PyObject_VectorcallMethod(name, (PyObject *[]){__VA_ARGS__}, COUNT(__VA_ARGS__), NULL)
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
    Bound *bound = NULL;
    unsigned lent = 0;
    if (PyFunction_Check(function)) {
        PyObject *cells = PyFunction_GET_CLOSURE(function);
        bound = cells && PyTuple_GET_SIZE(cells) == 1 ? (Bound *)PyCell_GET(PyTuple_GET_ITEM(cells, 0)) : NULL;
        if (bound && !(Py_IS_TYPE(bound, &Bound_Type) && bound->exact && bound->count == count)) bound = NULL;
        /* The callee takes references of its own before any code runs. Ours would be counted as a holder. */
        for (Py_ssize_t at = 0; at < count; at++) {
            if (Py_REFCNT(given[at]) > 1) {
                Py_DECREF(given[at]);
                lent |= 1u << at;
            }
        }
    }
    if (bound) {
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

static int prepare(PyObject *module) {
    runtime = Py_NewRef(module);
    for (int at = 0; at < 262; at++) small_ints[at] = PyLong_FromLong(at - 5);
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
    object get_number(object, Number)
    object get_item(object, object)
    object get_field(object, object)
    int set_at(object, int64, object) except -1
    int set_number(object, Number, object) except -1
    int set_item(object, object, object) except -1
    int set_field(object, object, object) except -1
    int set_at_real(object, int64, double) except -1
    int set_number_real(object, Number, double) except -1
    int set_item_real(object, object, double) except -1
    int set_field_real(object, object, double) except -1
    int delete_item "PyObject_DelItem"(object, object) except -1
    object call_append(object, object, object)
    object call_get(object, object, object)
    object call_pop(object, object)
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


cdef PyObject** linked0

cdef object f0_2_main(object outer, Py_ssize_t depth, char* floor):
    cdef object o1
    cdef int64 i1
    cdef int64 i2
    cdef int64 i3
    cdef object o4
    cdef int64 i5
    cdef object o6
    cdef object o7
    cdef object o2
    cdef double d2
    cdef object o3
    cdef object v_Step = None
    cdef object v_lengths = None
    cdef object v_step = None
    cdef int64 i64_i = 0
    try:
        v_Step = (<object>linked0[0])()
        v_lengths = [(<object>linked0[1]), (<object>linked0[2])]
        v_step = None
        i1 = 0
        i2 = 2
        i3 = 1
        while i1 < i2:
            tick()
            i64_i = i1
            i1 += i3
            o4 = get_at(v_lengths, i64_i)
            i5 = int_of(o4)
            del o4
            o6 = box_int((i5 + i64_i))
            set_at(v_lengths, i64_i, o6)
            del o6
            o4 = get_at(v_lengths, i64_i)
            i5 = int_of(o4)
            del o4
            o6 = box_real(((<double>i5) / (<double>2)))
            v_step = call2(v_Step, depth, floor, take(o6), share(v_step))
        o1 = get_field(v_step, (<object>linked0[4]))
        o2 = call1((<object>linked0[3]), depth, floor, take(o1))
        del o2
        i1 = len_of(v_lengths)
        d2 = f0_4_at(None, depth - 1, floor, share(v_lengths), share(v_step), i1)
        o3 = box_real(d2)
        o4 = call1((<object>linked0[3]), depth, floor, take(o3))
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
    cdef object o2
    cdef object o3
    cdef double d4
    cdef int64 i5
    cdef object v_a = None
    cdef object v_s = None
    cdef int64 i64_i = 0
    a0 = adopt(p0)
    a1 = adopt(p1)
    try:
        v_a = a0
        del a0
        v_s = a1
        del a1
        i64_i = p2
        o1 = get_field(v_s, (<object>linked0[6]))
        o2 = get_field(o1, (<object>linked0[4]))
        del o1
        o3 = get_at(v_a, i64_i)
        d4 = real_of(o2)
        del o2
        i5 = int_of(o3)
        del o3
        return (d4 + (<double>i5))
    except:
        keep_variables((<object>linked0[8]), (v_a, v_s, box_int(i64_i), ))
        raise

def link0(tuple objects):
    global linked0
    linked0 = kept(objects)
    return (<object>linked0[9])(new_bound(f0_2_main_boxed, None, 0, True))

from runtime_support import native

prepare(native)
programs = []
programs.append(native.link(globals(), link0, "from runtime_support.hook import Instance, println\ndef __linked_0__():\n    class Step(Instance):\n        fields = ('length', 'next')\n    return Step\ndef __linked_1__(__native__):\n    def main(): return __native__()  # 0\n    return main\n__linked__ = (\n    __linked_0__,\n    1,\n    2,\n    println,\n    'length',\n    len,\n    'next',\n    ('Step', 'lengths', 'step', 'i'),\n    ('a', 's', 'i'),\n    __linked_1__,\n)\n", 'runtime_support.hook', 'main', range(715, 810), b'eJyNV2toHFUU3sfsdnebpknaShv7GII2GxJirSJKkmIfVsskURvxVWO82b2bM8lkZplH0liDFVERr4g49YeI4C9BERRR/OPjh6go4g9BBBErikUF9YeVigiee+fO7sxkUs2yuznnfvfcc7/z3XNnTytnPu7MiL9VvzpxNlfVslpG28mURaKbvutPfIeunNapbYUsWufQUhCwS1g/o1XA0W5h/ZqDwsTv6CpqXVqvcP0hrLK2V1jn0Srha4uw/hRWRga+gFZF65XIv4RV0vqF9bewMlpVWDvyVYzYo21nOeLyDHulYw9sQmunsPowEFretF9lG5aJsTAMCz70aJk7i9lMxnFtr+aqUy5tqqdUg5pzLgypJj3pqquVJWJLl6OOqSeuHFL3T48Ir8PxY6qpGyOVhmWrVe7U0bNvBL9G1f34NTg4oJ6qqGGEE/q0Ojim6iPoktNjqwrAFer+oWB0daSyWmnauukaZpV7hgPYAC5oqsStEgQOqfqAOnZAdYZ5xhKhDqoEY420ZiNYLhHEHuIrhq6BAYyI3JFDn3RkMqeVM+91BCLgfOWJ4/pMGbdI3X/GHzjur/qzoEReeenLMmWSLNIQVGU5ve6zrOOzfM096YPCioZuUtPytTKrULM+EzFrljFjNRoOdX2th3Xy0ahrrzcLRSgHgaGDZXUfOnHtzVoRuvDdreWwnBzVxmyQu/tPJGyXiAoiKojIIKIai5XHWH4C1SvjBCxEsoNtEllGZBmRPYjcE4uXJf46mCLyWD7ourY+67kRMgtLxPCoDxWmEBzFivBy8yjFRJTtMqcsKx22TMclptsKA/24/TYVXQjv9Xjp8kf0pXZ5MYUpb9ap2XozOhcuYQXH0GuYxha5cDKSIpdWDhPDaGevNDyz5sOlmLw95/jTPuwgrLRAV5Ytuy7stby22VK4YpP0rynS/ygjbxHrgBS4qrVNFa6B3Qlm+2RWSNXBeuQkXNaadTlUUeFCc2ll2ROXMBySiZQQU5KJbBWJrMVEWd4tkigc0s2bmxGCDdrAvV3NchYytY8VbH0O0DGUMjtC7FSE2OT5wEWmXMum0VN/n/xvrdYLOLsgZ3enliWJ4EIZDNkL5bxZyyIsK/nYibA2pEXuWhCBayVsBG6AUexbcBiuh+soHIhpq4T4/niXkB1yPV3cLpF3wSTcDeNwAm5KFFaqAoXdLoewkJs2MiORKzLeA7DpoqN9KaNtrd0KVbhFiiwUEN/blhjz3joSa3N1T8DVHTAVMhWqoLymS3Ixkov20TQtdCBiPHK25vBsUcTVUhQxGGtSCo4qMutdsZoVbGLO0bBiIY7Le5vQAkFe4rFyiMlFGGiPZlNGCdf+bV7TiPRfhRoub1RVMECncumkDNspFhs6Neri7iEpQCVSA4fXACySkGoowCwrHqeuZ5vRRryUqsEyqs5bpCYm2sp7Y9NyLNNYCfuuqPeDsAr3U1bEJxYu1ElWWViOgNjGheWZOm0QL9gzKywsB7hSxBsT0sNiEw+Fm0gqDjdx0HH0ufYm2AYXQ1IRCR4nuKdHUntQ+aA3l5xaDKb68KQ4kv3whBBTtyhkQYqpndvTIrenwtySeonrl6Qor6WWSRzM42BeDnamHpAkAm/Dcd2JXKTP8xo8Cz6VJzjUX6dkK947SYpC35GI93FHL3DynruoGkvHxHNArXVmklBM8YaTTTsqsReFFjmE6zHU4sajeJG7umUeoY3I4TD5gx/cCKPwClNmrfoKr+pLhHXWac2yCV4j+LCHFIgCJNvat6013xbSCdYstaSTP2pFMvsQPmWK7lLbh4/gHGfyA3gXtYw3leFQP1bisIBRuj7ndH2WUqYo6EsO+iKFeP5QZRDHiW4ffoR7WWGWOFSI+WvC04KvAr39NJ12X70sZ74anEh4bRJex6838P3mJLwlDhf2IGLoxImu47EicQTZk4moGW92vgN/zLSg38xvRjMFBt+HGPmzDkbnFYQGZP4DF+A8/Aa/wA9wlkbSr8TkUjm22LRs96htLUbO5aJV97Bpsq22Z7r6Ip1xvCaHDYNlLWAb4ZmLJjrfhQvOb8IPygoGXaKGj8HXpop9YyKI2SKBZzm/g0/vEdM73JUmncH+gAII2hKd78ORR/1h/zF/+F9HzqoE'))
native.run(programs[0])
__transpiled__ = "hook"
