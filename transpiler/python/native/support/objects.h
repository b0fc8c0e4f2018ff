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
