"""The operations that no short input can keep busy, under the reason. All others have a job in busy.py."""

BOUNDED = {
    "It reads or shares what a handle already holds.": """
        kind list_length list_get record_get record_names integer_value poly_ring poly_is_zero poly_denominator
        poly_term_count poly_word ring_variable_count ring_term_width matrix_ring matrix_rows matrix_columns
        matrix_entry chain_length chain_definition basis_ring basis_is_proved constructible_ring constructible_is_proved
        module_ring module_is_proved algebra_ring pde_ring pde_functions series_ring series_precision laurent_ring
        laurent_is_zero
    """,
    "It makes one word or one term.": "integer_new poly_constant ring_generator",
    "It copies the caller's array or text, and sorts it at the most.": """
        list_new text_new poly_from_terms poly_from_words matrix_new matrix_from_words matrix_from_limbs
    """,
    "It fills an array that the caller has allocated, or measures one.": """
        integer_limbs poly_size poly_terms poly_words matrix_words matrix_limbs
    """,
    "It passes once over the names of a ring, of which there are at most 2^20.": """
        ring_equal ring_describe ring_find ring_algebraic_generators ring_adjoin_variables ring_fraction_field
        ring_with_variables_as_parameters ring_with_parameters_as_variables
    """,
    "It passes once over its operands, and the result is no larger than they are.": """
        poly_equal poly_is_constant poly_hash poly_degree poly_total_degree poly_neg poly_numerator poly_rename
        poly_add_word poly_scale poly_scale_into matrix_transpose matrix_nonzero_entries laurent_new laurent_equal
        laurent_fraction laurent_to_poly laurent_valuations laurent_degree laurent_total_degree laurent_neg
        poly_series_singularity
    """,
    "It copies a value to or from its binary form, which is about as long.": "save load to_bytes from_bytes",
    "It only records what is to be computed. The jobs of the functions that take its result do the work.": """
        chain_new series_new series_add series_sub series_mul series_inverse series_substitute
    """,
    "It lists what the function that made its operand has computed.": "basis_groebner module_groebner weil_structure",
}
