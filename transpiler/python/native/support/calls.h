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
