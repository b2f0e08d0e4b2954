# Options, and the ring of a call. A scope describes a ring by strings alone.

# The value of an option. An argument that is not an equation stands for `variables`.
setting := proc(given, key, fallback)
    local item;
    for item in given do
        if type(item, 'equation') then
            if convert(lhs(item), 'string') = key then return rhs(item); end if;
        elif key = "variables" then
            return item;
        end if;
    end do;
    fallback;
end proc;

check_options := proc(given, keys)
    local item;
    for item in given do
        if type(item, 'equation') then
            if not member(convert(lhs(item), 'string'), keys) then
                error "unknown option %1; choose from %2", lhs(item), StringTools:-Join(keys, ", ");
            end if;
        elif not type(item, {'list', 'function'}) then
            error "expected an option, a list of variables or a monomial order, but received %1", item;
        end if;
    end do;
    NULL;
end proc;

is_container := proc(item)
    type(item, {'list', 'set', 'Matrix', 'Vector'});
end proc;

# The items of a container as a list; those of a Matrix row by row.
items_of := proc(item)
    local i, j;
    if type(item, 'Matrix') then
        [seq(seq(item[i, j], j = 1 .. upperbound(item, 2)), i = 1 .. upperbound(item, 1))];
    elif type(item, 'Vector') then
        [seq(item[i], i = 1 .. upperbound(item, 1))];
    else
        [op(item)];
    end if;
end proc;

# The sequence of the expressions and objects in an argument.
leaves := proc(item)
    if is_object(item) then item
    elif is_container(item) then op(map(leaves, items_of(item)))
    elif type(item, 'equation') then lhs(item) - rhs(item)
    elif type(item, 'string') then NULL
    elif type(item, 'ratpoly'('radalgnum')) then item
    else error "expected a polynomial with rational or algebraic coefficients, but received %1", item;
    end if;
end proc;

commas := proc(numbers)
    StringTools:-Join(map(convert, numbers, 'string'), ",");
end proc;

# The variables and the library's name of a monomial order of the Groebner package.
read_order := proc(ordering)
    local head, blocks;
    if type(ordering, 'list') then return [ordering, "degrevlex"]; end if;
    head := convert(op(0, ordering), 'string');
    if head = "tdeg" then [[op(ordering)], "degrevlex"]
    elif head = "plex" then [[op(ordering)], "lex"]
    elif head = "grlex" then [[op(ordering)], "deglex"]
    elif head = "wdeg" then [op(2, ordering), cat("weighted(", commas(op(1, ordering)), ")")]
    elif head = "matrix" then [op(2, ordering), sprintf("matrix(%a)", op(1, ordering))]
    elif head = "lexdeg" or head = "prod" then
        blocks := map(read_order, [op(ordering)]);
        [map(block -> op(op(1, block)), blocks),
            cat("block(", commas(map(block -> cat(op(2, block), ":", nops(op(1, block))), blocks)), ")")];
    else
        error "%1 is not one of the orders tdeg, plex, grlex, wdeg, lexdeg, prod and matrix", ordering;
    end if;
end proc;

# The library's text for the coefficients that the options name, with the algebraic numbers of some expressions. The
# library finds the field of the radicals, and each RootOf follows those that it holds.
field_of := proc(found, given)
    local field, radicals, waiting, ready, number;
    field := convert(setting(given, "over", setting(given, "characteristic", "Q")), 'string');
    if field = "0" then field := "Q"; end if;
    radicals := indets(found, 'radical') union `if`(has(found, I), {"sqrt(-1)"}, {});
    if radicals <> {} and field = "Q" then
        field := described(make("elim_record_get",
            make("elim_parse_system", to_text(radicals), "", "", "", ""), "ring")):-coefficients;
        if field = "Z" then field := "Q"; end if;
    end if;
    waiting := indets(found, 'RootOf');
    while waiting <> {} do
        ready := select(one -> indets(op(1, one), 'RootOf') intersect waiting = {}, waiting);
        for number in ready do
            field := cat(field, "(", spell(number), ": ", spell_minimal(number), ")");
        end do;
        waiting := waiting minus ready;
    end do;
    field;
end proc;

# The polynomial of a RootOf, in its alias.
spell_minimal := proc(number)
    local unknown, inner;
    unknown := global_name(spell(number));
    inner := map(one -> one = global_name(spell(one)), indets(op(1, number), 'RootOf'));
    sprintf("%a", subs({global_name("_Z") = unknown}, subs(inner, op(1, number))));
end proc;

described := proc(ring)
    lift(ring, "", new_scope("Q", "", [], []), []);
end proc;

# The ring of some expressions. With an order or a list of variables, the other names are parameters; without, only
# those in denominators are. An object brings its own ring.
scope_of := proc(found, given, integral)
    local item, unknowns, ordered, constants, field, generators;
    for item in found do
        if is_object(item) then return item:-eliminant_scope; end if;
    end do;
    field := field_of(found, given);
    generators := {};
    if setting(given, "over", false) <> false then
        field := described(make("elim_ring_new", field, "", "", "")):-coefficients;
        generators := map(global_name, generator_names(field));
    end if;
    unknowns := free_names(found) minus generators;
    constants := {op(setting(given, "parameters", []))};
    ordered := setting(given, "variables", false);
    if ordered = false then
        constants := constants
            union (free_names(map(denom, remove(type, found, 'polynom'('rational')))) minus generators);
        ordered := [op(unknowns minus constants)];
    end if;
    ordered := read_order(ordered);
    if not type(op(1, ordered), 'list'('name')) then
        error "the variables must be names, but received %1", op(1, ordered);
    end if;
    constants := constants union (unknowns minus {op(op(1, ordered))});
    if field = "Q" and setting(given, "over", false) = false and integral and constants = {}
        and type(found, 'list'('polynom'('integer'))) then
        field := "Z";
    end if;
    new_scope(field, op(2, ordered), map(spell, op(1, ordered)), map(spell, [op(constants)]));
end proc;

new_scope := proc(field, ordering, unknowns, constants)
    Record('coefficient_name' = field, 'order_name' = ordering, 'variable_names' = unknowns,
        'parameter_names' = constants);
end proc;

make_ring := proc(scope)
    make("elim_ring_new", scope:-coefficient_name, commas(scope:-parameter_names), commas(scope:-variable_names),
        scope:-order_name);
end proc;
