# One call of a C function: arguments convert by their type and role, and the result by its kind.

make_list := proc(handles)
    make("elim_list_new", words(handles), nops(handles));
end proc;

to_handle := proc(item, ring)
    if is_object(item) then
        if not assigned(objects[item:-eliminant_key]) then
            error "this object was released, or belongs to another session";
        end if;
        objects[item:-eliminant_key];
    elif type(item, 'Matrix') then
        make("elim_matrix_new", ring, upperbound(item, 1), upperbound(item, 2), to_handle(items_of(item), ring));
    elif is_container(item) then make_list(map(to_handle, items_of(item), ring));
    elif type(item, 'string') then make("elim_text_new", item);
    else make("elim_poly_parse", ring, spell(leaves(item)));
    end if;
end proc;

to_text := proc(item)
    if type(item, 'string') then item
    elif is_container(item) then commas(map(to_text, items_of(item)))
    else spell(item)
    end if;
end proc;

# The integer that stands for an item in this role.
to_integer := proc(item, role, scope)
    local position;
    if member(role, {"variable", "variables", "variable_list"}) then
        if not (type(item, 'name') and member(spell(item), scope:-variable_names, 'position')) then
            error "bad argument: %1 is not one of the variables", item;
        end if;
        position - 1;
    elif type(item, 'truefalse') then `if`(item, 1, 0)
    elif not type(item, 'integer') or abs(item) >= 2^63 then
        error "bad argument: expected an integer of at most 63 bits, but received %1", item;
    else item - `if`(member(role, {"index", "indices", "index_list"}), 1, 0)
    end if;
end proc;

to_integers := proc(item, role, scope)
    if is_container(item) then make_list(map(to_integers, items_of(item), role, scope))
    else make("elim_integer_new", to_integer(item, role, scope))
    end if;
end proc;

# The sequence that an argument gives to C.
lower := proc(role, item, scope, ring)
    local numbers;
    if role = "value" then to_handle(item, ring)
    elif role = "ring" then ring
    elif role = "number" then to_handle(item, make("elim_ring_new", "Q", "", "", ""))
    elif role = "text" then to_text(item)
    elif role = "names" then to_names(item)
    elif role = "real" then evalf(item)
    elif member(role, {"integer_list", "index_list", "variable_list"}) then to_integers(item, role, scope)
    elif member(role, {"integers", "indices", "variables"}) then
        numbers := map(to_integer, `if`(is_container(item), items_of(item), [item]), role, scope);
        words(numbers), nops(numbers);
    else to_integer(item, role, scope)
    end if;
end proc;

text_of := proc(handle)
    read_text("elim_print", make("elim_to_text", handle));
end proc;

lift_integer := proc(number, role, scope)
    if role = "variable" then unspell(scope:-variable_names[number + 1], scope)
    elif role = "index" then number + 1
    else number
    end if;
end proc;

scope_of_ring := proc(ring)
    local parts;
    parts := described(ring);
    new_scope(parts:-coefficients, parts:-order, parts:-variables, parts:-parameters);
end proc;

# A value from the binary form comes from a call without names, and tells its own ring. An expression takes only the
# coefficients from that, since its names may have values here.
own_scope := proc(handle, kind, scope)
    if scope:-variable_names <> [] or scope:-parameter_names <> [] then eval(scope, 1)
    elif kind = ELIM_KIND_POLY or kind = ELIM_KIND_MATRIX then
        new_scope(described(make(`if`(kind = ELIM_KIND_POLY, "elim_poly_ring", "elim_matrix_ring"), handle)):-coefficients,
            "", [], [])
    elif kind = ELIM_KIND_BASIS then scope_of_ring(make("elim_basis_ring", handle))
    elif kind = ELIM_KIND_CHAIN then
        scope_of_ring(make("elim_poly_ring", make("elim_record_get", make("elim_chain_definition", handle), "a")))
    else eval(scope, 1)
    end if;
end proc;

lift := proc(handle, role, call_scope, traits)
    local kind, scope, fields, field, inner, rows, columns, i;
    kind := query("elim_kind", handle);
    scope := own_scope(handle, kind, call_scope);
    if kind = ELIM_KIND_POLY then unspell(text_of(handle), scope);
    elif kind = ELIM_KIND_LIST then
        [seq(lift(make("elim_list_get", handle, i), role, scope, traits),
            i = 0 .. query("elim_list_length", handle) - 1)];
    elif kind = ELIM_KIND_RECORD then
        fields := lift(make("elim_record_names", handle), "", scope, []);
        inner := scope;
        if member("ring", fields) then inner := scope_of_ring(make("elim_record_get", handle, "ring")); end if;
        Record(seq(global_name(field) =
            lift(make("elim_record_get", handle, field), setting(traits, field, ""), inner, traits), field in fields));
    elif kind = ELIM_KIND_MATRIX then
        rows := query("elim_matrix_rows", handle);
        columns := query("elim_matrix_columns", handle);
        Matrix(rows, columns,
            (row, column) -> unspell(text_of(make("elim_matrix_entry", handle, row - 1, column - 1)), scope));
    elif kind = ELIM_KIND_INTEGER then lift_integer(parse(text_of(handle)), role, scope);
    elif kind = ELIM_KIND_TRUTH then evalb(query("elim_integer_value", handle) <> 0);
    elif kind = ELIM_KIND_TEXT then read_text("elim_print", handle);
    elif kind = ELIM_KIND_RING then lift(make("elim_ring_describe", handle), "", scope, []);
    else new_object(handle, eval(scope, 1), text_of(handle));
    end if;
end proc;

# The value of an argument [role, value] or [role, default, option].
value_of := proc(item, given)
    if nops(item) = 3 then setting(given, op(3, item), op(2, item)) else op(2, item) end if;
end proc;

limit_keys := ["threads", "timeout", "memory", "seed", "certify"];

# `traits` holds equations from the parts of the result to their roles, and "integral" = true to prefer Z to Q.
native := proc(called, given, traits, arguments)
    local item, own, found, scope, ring, lowered, output, role;
    own := [seq(op(3, item), item in select(item -> nops(item) = 3, arguments))];
    check_options(given,
        [op(own), "variables", "parameters", "characteristic", "over", "names", "algorithm", op(limit_keys)]);
    found := [seq(leaves(value_of(item, given)),
        item in select(item -> member(op(1, item), {"value", "variable", "variables", "variable_list"}), arguments))];
    try
        start(given);
        scope := scope_of([op(found), leaves(setting(given, "names", []))], given, setting(traits, "integral", false));
        ring := make_ring(scope);
        lowered := seq(lower(op(1, item), value_of(item, given), scope, ring), item in arguments);
        output := setting(traits, "output", "value");
        role := setting(traits, "result", "");
        if output = "flag" then return evalb(query(called, lowered) <> 0); end if;
        if output = "integer" then return lift_integer(query(called, lowered), role, scope); end if;
        check(external("elim_context_set_algorithm", context, convert(setting(given, "algorithm", ""), 'string')));
        return lift(make(called, lowered), role, scope, traits);
    finally
        if context <> 0 then tidy(); end if;
    end try;
end proc;

# For a command of two calls, which uses an object and lets it go at once. Only the first takes the algorithm.
with_object := proc(object, second, given)
    try
        return second(object, _rest, op(select(item -> type(item, 'equation')
            and member(convert(lhs(item), 'string'), limit_keys), given)));
    finally
        forget_object(object:-eliminant_key);
    end try;
end proc;

# An expression in one name, with that name replaced.
in_name := proc(expression, unknown)
    subs(map(old -> old = unknown, indets(expression, 'name')), expression);
end proc;
