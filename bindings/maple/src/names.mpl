# Names on their way to the library and back. Its names are not all Maple's: `to` is a keyword here, I is a number, and
# x(1) is a call. So none is ever parsed as it is spelt.

# A global name that the library can read is its own spelling. Every other name, such as an indexed or a local one, gets
# an alias for the session, and so does a RootOf. These are the equations from names to aliases.
aliases := {};

plain_pattern := "[A-Za-z][A-Za-z0-9_']*(\\([0-9]+(,[0-9]+)*\\))*";
# Any name in what the library prints, with its indices. Its letters need not be ASCII.
printed_pattern := "[^][0-9 +*/^(),-][^][ +*/^(),-]*(\\[[0-9,]+]|\\([0-9,]+\\))*";
# What a name wears in front while its text is parsed.
disguise := "the name ";

is_plain := proc(unknown)
    local spelling;
    if not type(unknown, 'symbol') then return false; end if;
    spelling := convert(unknown, 'string');
    StringTools:-RegMatch(cat("^", plain_pattern, "$"), spelling)
        and not StringTools:-RegMatch("^name_[0-9]+$", spelling) and evalb(global_name(spelling) = unknown);
end proc;

# The names of an expression, without those that a RootOf binds.
free_names := proc(expression)
    indets(expression, 'name') minus indets(indets(expression, 'RootOf'), 'name');
end proc;

# The text of an expression.
spell := proc(expression)
    local odd, unknown, source;
    odd := remove(is_plain, free_names(expression)) union indets(expression, 'RootOf');
    for unknown in odd minus map(lhs, aliases) do
        aliases := aliases union {unknown = global_name(cat("name_", nops(aliases) + 1))};
    end do;
    source := sprintf("%a",
        `if`(odd = {}, expression, subs(select(pair -> member(lhs(pair), odd), aliases), expression)));
    if searchtext("`", source) = 0 then source
    else StringTools:-RegSubs(cat("`(", plain_pattern, ")`") = "\\1", source)
    end if;
end proc;

stand_in := proc(spelling)
    option remember;
    convert(convert(spelling, 'symbol'), '`local`');
end proc;

# The name for a spelling of the library. A local one stands in where the global one would not stay a variable: if it is
# a number, or if it has a value and is not among the spellings of the call.
name_for := proc(spelling, spellings)
    local bracket, unknown, pair;
    bracket := searchtext("[", spelling);
    if bracket > 0 and searchtext("(", spelling) = 0 then
        return subs({global_name(disguise) = name_for(spelling[1 .. bracket - 1], {})},
            parse(cat("`", disguise, "`", spelling[bracket .. -1])));
    end if;
    unknown := global_name(spelling);
    for pair in aliases do
        if rhs(pair) = unknown then return lhs(pair); end if;
    end do;
    if not type(unknown, 'symbol') or member(spelling, {"infinity", "undefined"})
        or not member(spelling, spellings) and evalb([eval(unknown)] <> [unknown]) then
        stand_in(spelling);
    else
        unknown;
    end if;
end proc;

# The number that a generator of the coefficients is named after, or else the name for a spelling.
value_for := proc(spelling, spellings, scope)
    if StringTools:-RegMatch("^(I|(sqrt|root)\\([0-9,]+\\))$", spelling)
        and member(spelling, generator_names(scope:-coefficient_name)) then
        eval(parse(spelling));
    else
        name_for(spelling, spellings);
    end if;
end proc;

# The names before the colons in a text such as "Q(a: a^2 + 1)(sqrt(2): sqrt(2)^2 - 2)".
generator_names := proc(field)
    local pieces, i;
    pieces := StringTools:-Split(field, ":");
    {seq(StringTools:-RegSubs("^.*\\(([^()]+(\\([0-9,]+\\))?)$" = "\\1", pieces[i]), i = 1 .. nops(pieces) - 1)};
end proc;

# The expression of a text.
unspell := proc(source, scope)
    local expression, spellings;
    expression := parse(StringTools:-RegSubs(cat("(", printed_pattern, ")") = cat("`", disguise, "\\1`"), source));
    spellings := {op(scope:-variable_names), op(scope:-parameter_names)};
    subs(map(unknown -> unknown = value_for(convert(unknown, 'string')[length(disguise) + 1 .. -1], spellings, scope),
        indets(expression, 'name')), expression);
end proc;

# The library knows what a name is, so it is asked for a ring with this one. It may drop spaces and braces from indices.
one_name := proc(spelling)
    local found;
    try
        found := described(make("elim_ring_new", "Q", "", spelling, "")):-variables;
    catch "bad argument", "parse error":
        found := [];
    end try;
    if found <> [StringTools:-RegSubs("[ {}]" = "", spelling)] then
        error "bad argument: %1 is not one name", sprintf("%a", spelling);
    end if;
    spelling;
end proc;

# Names between commas. A string is such a list already, but each item of a container must be one name.
to_names := proc(item)
    if is_container(item) then
        commas(map(one -> `if`(is_container(one), to_names(one), one_name(to_text(one))), items_of(item)));
    else
        to_text(item);
    end if;
end proc;
