mech_stage(grammar . USES taocpp::pegtl mech_fmt)
