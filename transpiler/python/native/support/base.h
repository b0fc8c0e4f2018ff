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
