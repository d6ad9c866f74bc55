# What a chapter may name besides the rule sets, the posts, the keys and the constants. Anything else is a slip, and
# raises. The groups are only for the reader. A name that has been released stays here.

# For `if:`, `unless:` and `book.has`.
tags:
  standard formula: >
    bonuses_follow_rates counterparties life_losses reference segments standard_formula units_and_holdings
  policies: >
    tp_policies tp_typed_bonuses
  settings: >
    language=en language=nb language=sv method=eiopa method=eiopa-2027 method=fffs-2013-23 method=fffs-2019-21
    method=smith_wilson method=spot
  technical provisions: >
    tp_allocated tp_as_a_whole tp_before_2027 tp_by_payments tp_by_period tp_by_ratio tp_by_reinsurer tp_by_share
    tp_by_reference tp_by_risks tp_uses_risks
    tp_by_treaty tp_ceded_by_period tp_changed tp_claims tp_defaults_at_once tp_defaults_by_period tp_derived_scr
    tp_every_line tp_exchanged tp_from_2027 tp_indexed tp_indexed_paid_up tp_lines tp_margin_changed tp_may_default
    tp_method_1 tp_method_2 tp_method_3 tp_method_4 tp_method_given tp_overheads tp_own_market tp_paid_up
    tp_premium_provision tp_projected tp_reinsurance tp_rolled tp_ulae tp_uses_1 tp_uses_2 tp_uses_3 tp_uses_4
    tp_uses_annex_6 tp_uses_given tp_with_cash_flows tp_with_guarantee tp_with_payments tp_without_actual
  what a case has: >
    at_risk before_solvency_2 biometric board bond_books bond_cash_flows bonds bonds_by_cash_flows book_bonds
    book_spreads booked_reserves books_beside_test_2 buffer_fund company company_bonds company_protection company_swaps
    compare_with concentration curve curve_only data_limitations deposits derivatives derived_best_estimate
    derived_higher_disability derived_higher_mortality derived_lower_mortality derived_parts equity equity_index
    experience expert_judgements formulas forward_exposure full_report future_exposure futures generator guaranteed
    health_segments holdings interpolate k2013 lab listed_books listed_spreads lower_by made_up_member
    management_actions member_file members members_at_risk moved_estimate moved_members narrative nearest non_life
    outside_model own_parameters pm_portfolios portfolios premium previous previous_case projected_call projected_paths
    projected_sale projection protection_duration protection_sold provisions py_books py_drifting py_held py_portfolios
    py_targeted reinsurance repriced result risk_premium rs_capped rs_portfolios run_off scenario_file shift signed
    simulated simulated_p3 since-last-time solvency_margin sponsors spread_classes stress_test_2 swap_duration
    swap_exposure swaps swaptions test_2_books what_if year_result

# Figures that are too many to list, as regular expressions.
patterns:
  cells of the templates: >
    S([._]\d\d){2}[._]R\d{4}[._]C\d{4}

# The figures that steps make, by id and by name.
figures:
  standard formula: >
    OF.classes OF.investments SCR.bonds_down SCR.bonds_up SCR.class_slope SCR.class_start SCR.class_value
    SCR.class_years SCR.concentration_base SCR.currency_assets SCR.currency_forwards SCR.currency_provisions
    SCR.currency_shock SCR.deposit_pd SCR.deposit_value SCR.driver SCR.driver_bonuses SCR.driver_health
    SCR.driver_health_nslt SCR.driver_health_slt SCR.driver_life SCR.driver_non_life SCR.driver_reinsured
    SCR.driver_today SCR.driver_units SCR.foreign_liabilities SCR.infrastructure_value SCR.kept_benefits SCR.kept_costs
    SCR.line.disability SCR.name_exposure SCR.name_factor SCR.name_step SCR.name_threshold SCR.netting_collateral
    SCR.netting_mitigation SCR.netting_pd SCR.netting_value SCR.property_value SCR.provisions_down
    SCR.provisions_down_net SCR.provisions_up SCR.provisions_up_net SCR.reinsurer_collateral SCR.reinsurer_mitigation
    SCR.reinsurer_pd SCR.reinsurer_recoverables SCR.spot_down SCR.spot_up SCR.swaps_down SCR.swaps_up SCR.type1_futures
    SCR.type1_value SCR.type2_futures SCR.type2_value SCR.unsecured_mortgages WI.assets_before WI.eligible_before
    WI.scr_before WI.scr_coverage_before assets_before bonds_down bonds_up class_slope class_start class_years
    currency_assets currency_forwards currency_provisions currency_shock deposit_name deposit_pd deposit_value driver
    driver_bonuses driver_health driver_health_nslt driver_health_slt driver_life driver_non_life driver_reinsured
    driver_today driver_units eligible_before foreign_liabilities infrastructure_value investment_classes
    investment_classes_total investments kept_benefits kept_costs line_disability name_exposure name_factor name_step
    name_threshold netting_collateral netting_mitigation netting_name netting_pd netting_value provisions_down
    provisions_down_net provisions_up provisions_up_net reinsurer_collateral reinsurer_mitigation reinsurer_name
    reinsurer_pd reinsurer_recoverables scr_before scr_coverage_before spot_down spot_up swaps_down swaps_up
    type1_futures type1_value type2_futures type2_value unsecured_mortgages
  reference undertaking: >
    SCR.reference_earned_life SCR.reference_earned_non_life SCR.reference_earned_unit_linked SCR.reference_last_year
    SCR.reference_later SCR.reference_next_year SCR.reference_unit_linked_expenses reference_earned_life
    reference_earned_non_life reference_earned_unit_linked reference_last_year reference_later reference_next_year
    reference_unit_linked_expenses
  policies: >
    TP.account_expense TP.account_fee TP.accounts TP.capital_at_risk TP.count_in_payment TP.count_paying
    TP.count_policies TP.expense_per_policy TP.in_force TP.lapse_rate TP.made_up_account TP.made_up_age
    TP.made_up_annuity_years TP.made_up_guaranteed_rate TP.made_up_premium TP.made_up_sum_assured TP.made_up_term
    TP.mass_lapse TP.option_boundary TP.option_dynamic TP.option_floor TP.option_lapse TP.option_paid_up TP.paid_up_rate
    TP.premium_expense TP.premium_fee TP.profit_share TP.step_account TP.step_charge TP.step_credited TP.step_discount
    TP.step_dying TP.step_expenses TP.step_factor TP.step_in_force TP.step_lapsing TP.step_paid TP.step_premiums
    TP.step_prices TP.step_stopping TP.stress_catastrophe TP.stress_catastrophe_net TP.stress_expense
    TP.stress_expense_net TP.stress_lapse_down TP.stress_lapse_down_net TP.stress_lapse_mass TP.stress_lapse_mass_net
    TP.stress_lapse_up TP.stress_lapse_up_net TP.stress_longevity TP.stress_longevity_net TP.stress_mortality
    TP.stress_mortality_net TP.surrender_charge_rate TP.surrender_value TP.unit_exposure TP.units WI.provisions_before
    WI.units_before curve_shift provisions_before tp_account_expense tp_account_fee tp_accounts tp_capital_at_risk
    tp_catastrophe_deaths tp_count_in_payment tp_count_paying tp_count_policies tp_expense_inflation_rise
    tp_expense_per_policy tp_expense_rise tp_in_force tp_lapse_fall tp_lapse_rate tp_lapse_rise tp_largest_lapse_fall
    tp_made_up_account tp_made_up_age tp_made_up_annuity_years tp_made_up_guaranteed_rate tp_made_up_premium
    tp_made_up_sum_assured tp_made_up_term tp_mass_lapse tp_mortality_fall tp_mortality_rise tp_option_boundary
    tp_option_dynamic tp_option_floor tp_option_lapse tp_option_paid_up tp_paid_up_rate tp_premium_expense
    tp_premium_fee tp_profit_share tp_step_account tp_step_charge tp_step_credited tp_step_discount tp_step_dying
    tp_step_expenses tp_step_factor tp_step_in_force tp_step_lapsing tp_step_paid tp_step_premiums tp_step_prices
    tp_step_stopping tp_stress_catastrophe tp_stress_catastrophe_net tp_stress_expense tp_stress_expense_net
    tp_stress_lapse_down tp_stress_lapse_down_net tp_stress_lapse_mass tp_stress_lapse_mass_net tp_stress_lapse_up
    tp_stress_lapse_up_net tp_stress_longevity tp_stress_longevity_net tp_stress_mortality tp_stress_mortality_net
    tp_surrender_charge_rate tp_surrender_value tp_unit_exposure tp_units units_before
  assets: >
    HL.class_rows HL.class_share HL.class_value HL.duration_rows HL.duration_share HL.duration_value HL.largest_loss
    HL.largest_loss_share HL.largest_share HL.largest_value HL.post_rows HL.post_value HL.rating_rows HL.rating_share
    HL.rating_value
  curve: >
    RC.adjusted RC.alpha RC.annuity RC.blended RC.compared_guaranteed_benefits RC.compared_provisions
    RC.compared_provisions_change RC.convergence_point RC.credit_adjustment RC.deduction RC.discount
    RC.first_smoothing_point RC.forward RC.gap RC.last_liquid_forward RC.last_liquid_point RC.liquid_forward
    RC.liquid_weight RC.lower_by RC.market_discount RC.market_forward RC.market_spot RC.mean_forward RC.quote
    RC.repriced RC.shift RC.ufr RC.volatility_adjustment RC.weight
  guarantee: >
    GV.asset_volatility GV.assets_high GV.assets_low GV.assets_mean GV.assets_target GV.buffer GV.buffer_cap
    GV.certain_draw GV.correlation GV.count GV.covers_negative_return GV.deflator_high GV.deflator_low GV.deflator_mean
    GV.deflator_target GV.high GV.interest GV.low GV.mean_draw GV.mean_reversion GV.option_high GV.option_low
    GV.option_mean GV.option_target GV.rate_volatility GV.reserve GV.seed GV.so_far GV.swaption_fitted GV.swaption_miss
    GV.swaption_quoted
  members: >
    MB.age_best_estimate MB.age_female MB.age_higher_disability MB.age_higher_mortality MB.age_lower_mortality
    MB.age_male MB.age_people MB.age_reserve MB.deaths_actual MB.deaths_expected MB.deaths_high MB.deaths_low
    MB.deaths_ratio MB.deaths_years MB.example_age MB.example_disability MB.example_old_age MB.example_rate
    MB.example_retirement MB.example_survivor MB.expectancy_female_40 MB.expectancy_female_67 MB.expectancy_female_80
    MB.expectancy_male_40 MB.expectancy_male_67 MB.expectancy_male_80 MB.new_disabled_actual MB.new_disabled_expected
    MB.new_disabled_high MB.new_disabled_low MB.new_disabled_ratio MB.new_disabled_years MB.outlier_gap MB.outlier_place
    MB.outlier_share MB.outside_amount MB.paid_all MB.paid_disability MB.paid_old_age MB.paid_survivor
    MB.reconciled_booked MB.reconciled_calculated MB.reconciled_gap MB.status_best_estimate MB.status_female
    MB.status_higher_disability MB.status_higher_mortality MB.status_lower_mortality MB.status_male MB.status_people
    MB.status_reserve MB.step_alive MB.step_disabled MB.step_discount MB.step_intensity MB.step_time MB.step_widowed
    MB.value_all MB.value_disability MB.value_old_age MB.value_survivor
  names: >
    age_best_estimate age_best_estimate_total age_female age_female_total age_higher_disability
    age_higher_disability_total age_higher_mortality age_higher_mortality_total age_lower_mortality
    age_lower_mortality_total age_male age_male_total age_people age_people_total age_reserve age_reserve_total
    assets_high assets_low assets_mean assets_outcome assets_target bonds_at_market book_credit_class case_unit
    certain_draw class_posts class_rows class_rows_total class_share class_value class_value_total
    company_foreign_equities company_forwards company_futures converging_high converging_low converging_so_far
    credit_class curve_adjusted curve_alpha curve_annuity curve_blended curve_convergence_point curve_credit_adjustment
    curve_deduction curve_discount curve_forward curve_gap curve_last_liquid_point curve_market_discount
    curve_market_forward curve_market_spot curve_maturity curve_quote curve_repriced curve_ufr
    curve_volatility_adjustment curve_weight deaths_actual deaths_expected deaths_high deaths_low deaths_ratio
    deaths_years deflator_high deflator_low deflator_mean deflator_outcome deflator_target deposit_party deposit_rating
    derivative_party derivative_rating duration_rows duration_rows_total duration_share duration_value
    duration_value_total example_age example_disability example_old_age example_rate example_retirement example_survivor
    expectancy_female_40 expectancy_female_67 expectancy_female_80 expectancy_male_40 expectancy_male_67
    expectancy_male_80 has_own_mitigation is_amortised is_company issuer_class largest_loss largest_loss_share
    largest_share largest_value listed_company_equities listed_company_position listed_company_property mean_draw
    member_time members_at_risk new_disabled_actual new_disabled_expected new_disabled_high new_disabled_low
    new_disabled_ratio new_disabled_years nothing option_high option_low option_mean option_outcome option_target
    outlier_place outside_amount outside_amount_total paid_all paid_disability paid_old_age paid_survivor
    part_class_book part_class_duration part_class_value part_share post_rows post_value protection_class py_covered
    py_equalisation_fund py_index_trend py_index_weight py_risk py_risk_surplus py_set_aside rating_rows
    rating_rows_total rating_share rating_value rating_value_total reconciled_booked reconciled_calculated
    reconciled_gap relative_duration result_year row_is_equity row_issuer row_kind row_rating rs_equalisation_cap
    rs_highest_equalisation_share rs_highest_profit_share rs_shortest_survivor_years scenario_count
    simulated_asset_volatility simulated_buffer simulated_buffer_cap simulated_correlation
    simulated_covers_negative_return simulated_interest simulated_mean_reversion simulated_rate_volatility
    simulated_reserve simulated_seed simulation_error status_best_estimate status_best_estimate_total status_female
    status_female_total status_higher_disability status_higher_disability_total status_higher_mortality
    status_higher_mortality_total status_lower_mortality status_lower_mortality_total status_male status_male_total
    status_people status_people_total status_reserve status_reserve_total step_alive step_disabled step_discount
    step_intensity step_time step_widowed treaty_party treaty_rating valuation_year value_all value_all_total
    value_disability value_disability_total value_old_age value_old_age_total value_survivor value_survivor_total
    valued_best_estimate valued_higher_disability valued_higher_mortality valued_lower_mortality worst_rating
  names in the technical provisions: >
    tp_acquisition_ratio tp_actual tp_allocation tp_alternatives tp_as_a_whole tp_assumption_changes
    tp_average_cost_paid tp_basic_discount tp_benefits tp_bonuses tp_bootstrap_995 tp_bootstrap_error tp_bootstrap_mean
    tp_bootstrap_scale tp_bornhuetter_ferguson_incurred tp_bornhuetter_ferguson_paid tp_calendar_count tp_calendar_high
    tp_calendar_low tp_cape_cod_incurred tp_cape_cod_paid tp_cape_cod_ratio_incurred tp_cape_cod_ratio_paid
    tp_ceded_before tp_ceded_expected tp_ceded_payments tp_ceded_revaluation tp_ceded_share tp_chain_ladder_incurred
    tp_chain_ladder_paid tp_chosen_ultimate tp_claim_payments tp_combined_ratio tp_coming_cost_of_capital
    tp_coming_decay tp_coming_lost_share tp_coming_lowest_weight tp_coming_share tp_cost_of_capital tp_decay
    tp_default_before tp_default_probability tp_diagonal_expected tp_diagonal_paid tp_discount tp_earned tp_elapsed
    tp_estimated_factor tp_exchange_move tp_exchange_rate tp_expected tp_expense_per_member tp_expense_ratio tp_expenses
    tp_expenses_up tp_factor tp_first_rate tp_fitted_factor tp_future_premiums tp_guarantee tp_half_year_rate
    tp_highest_rise tp_incurred_factor tp_incurred_tail tp_index tp_inflation tp_inflation_share tp_inflation_up
    tp_large_claims tp_large_ibnr tp_large_incurred tp_large_paid tp_large_reserve tp_last_3_factor tp_last_5_factor
    tp_last_overheads tp_lost_share tp_lowest_rise tp_lowest_weight tp_mack_error tp_mack_reserve tp_margin_before
    tp_margin_release tp_margin_revaluation tp_margin_share tp_month tp_mortality_down tp_net_before tp_net_duration
    tp_net_to_gross tp_new_business tp_next_overheads tp_nothing tp_numbers_factor tp_on_forwards tp_on_todays_curve
    tp_one_year_error tp_opening tp_opening_payments tp_origin_ceded tp_origin_ceded_total tp_origin_combined_ratio
    tp_origin_count tp_origin_error tp_origin_expense_ratio tp_origin_incurred tp_origin_incurred_total
    tp_origin_loss_ratio tp_origin_net tp_origin_net_total tp_origin_paid tp_origin_paid_total tp_origin_premium
    tp_origin_reserve tp_origin_reserve_total tp_origin_ultimate tp_origin_ultimate_total tp_paid_share tp_paid_up
    tp_paid_up_benefits tp_period_ceded tp_period_claims tp_period_discount tp_period_rate tp_period_time tp_period_year
    tp_premium_duration tp_premiums tp_rate tp_rates_down tp_rates_up tp_reinsurer tp_reinsurer_claims
    tp_reinsurer_default tp_reinsurer_duration tp_reinsurer_premium tp_reported tp_reported_share tp_rise tp_risks
    tp_run_off tp_run_off_closing tp_run_off_closing_total tp_run_off_opening tp_run_off_opening_total tp_run_off_paid
    tp_run_off_paid_total tp_run_off_result tp_run_off_result_total tp_scr_1 tp_settlement_months tp_sigma
    tp_simple_factor tp_spot tp_tail tp_tail_factor tp_tail_intercept tp_tail_slope tp_time tp_to_ultimate
    tp_treaty_claims tp_treaty_coming_claims tp_treaty_coming_premiums tp_ulae_ratio tp_ultimate_count
    tp_unearned_premium tp_volume_factor tp_yearly_ceded
  technical provisions: >
    TP.acquisition_ratio TP.actual TP.allocation TP.alternatives TP.as_a_whole TP.assumption_changes
    TP.average_cost_paid TP.basic_discount TP.benefits TP.bonuses TP.bootstrap_995 TP.bootstrap_error TP.bootstrap_mean
    TP.bootstrap_scale TP.bornhuetter_ferguson_incurred TP.bornhuetter_ferguson_paid TP.calendar_count TP.calendar_high
    TP.calendar_low TP.cape_cod_incurred TP.cape_cod_paid TP.cape_cod_ratio_incurred TP.cape_cod_ratio_paid
    TP.ceded_before TP.ceded_expected TP.ceded_payments TP.ceded_revaluation TP.ceded_share TP.chain_ladder_incurred
    TP.chain_ladder_paid TP.chosen_ultimate TP.claim_payments TP.combined_ratio TP.coming_share TP.default_before
    TP.default_probability TP.diagonal_expected TP.diagonal_paid TP.discount TP.earned TP.estimated_factor
    TP.exchange_move TP.exchange_rate TP.expected TP.expense_per_member TP.expense_ratio TP.expenses TP.expenses_up
    TP.factor TP.first_rate TP.fitted_factor TP.future_premiums TP.guarantee TP.half_year_rate TP.highest_rise
    TP.incurred_factor TP.incurred_tail TP.index TP.inflation TP.inflation_share TP.inflation_up TP.large_claims
    TP.large_ibnr TP.large_incurred TP.large_paid TP.large_reserve TP.last_3_factor TP.last_5_factor TP.last_overheads
    TP.lowest_rise TP.mack_error TP.mack_reserve TP.margin_before TP.margin_release TP.margin_revaluation
    TP.margin_share TP.mortality_down TP.net_before TP.net_duration TP.net_to_gross TP.new_business TP.next_overheads
    TP.numbers_factor TP.on_forwards TP.on_todays_curve TP.one_year_error TP.opening TP.opening_ceded TP.opening_default
    TP.opening_margin TP.opening_net TP.opening_payments TP.origin_ceded TP.origin_combined_ratio TP.origin_count
    TP.origin_error TP.origin_expense_ratio TP.origin_incurred TP.origin_loss_ratio TP.origin_net TP.origin_paid
    TP.origin_premium TP.origin_reserve TP.origin_ultimate TP.paid_share TP.paid_up TP.paid_up_benefits TP.period_ceded
    TP.period_claims TP.period_discount TP.period_rate TP.period_time TP.premium_duration TP.premiums TP.rate
    TP.rates_down TP.rates_up TP.reinsurer TP.reinsurer_claims TP.reinsurer_default TP.reinsurer_duration
    TP.reinsurer_premium TP.remaining TP.reported TP.reported_share TP.rise TP.risks TP.run_off TP.run_off_closing
    TP.run_off_opening TP.run_off_paid TP.run_off_result TP.scr_1 TP.scr_given TP.settlement_months TP.sigma
    TP.simple_factor TP.spot TP.tail TP.tail_factor TP.tail_intercept TP.tail_slope TP.time TP.to_ultimate
    TP.treaty_claims TP.treaty_coming_claims TP.treaty_coming_premiums TP.ulae_ratio TP.ultimate_count
    TP.unearned_premium TP.volume TP.volume_factor TP.yearly_ceded
  what-if: >
    WI.at_market WI.best_estimate WI.book_class_duration WI.book_class_value WI.book_relative_duration WI.book_share
    WI.higher_disability WI.higher_mortality WI.lower_mortality WI.time
