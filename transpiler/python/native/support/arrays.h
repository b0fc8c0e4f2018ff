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
