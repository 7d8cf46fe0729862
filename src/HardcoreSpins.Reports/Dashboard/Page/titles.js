// What the page shows for the names that the server uses. The module has no state.

export const observableTitles = {
  chi: 'χ',
  binder: 'U',
  xi_over_L: 'ξ/L',
  cluster_size: 'cluster size',
  neighbour_correlation: '⟨s·s⟩',
  chi_bond: 'χ_b',
  chirality: 'chirality',
  helicity: 'β',
  pressure: 'pressure',
  entropy: 'entropy',
};

export const exponentTitles = {
  eta: 'η',
  eta_prime: 'η′',
  bond_exponent: 'a',
  fractal_dimension: 'd_F',
  cluster_exponent: 'τ',
  entropy: 'entropy',
};

export const fitTitles = {
  eta_prefactor: 'A in η = A (Δ/π)ᵇ',
  eta_power: 'b in η = A (Δ/π)ᵇ',
  delta_c_over_pi: 'Δc/π from η = 1/4',
  delta_c_eta_over_pi: 'Δc/π where η passes 1/4',
  delta_c_xi_over_pi: 'Δc/π from ξ/L',
  delta_c_binder_over_pi: 'Δc/π from U',
  delta_c_flow_over_pi: 'Δc/π from the KT flow',
  delta_c_helicity_over_pi: 'Δc/π from the helicity modulus',
  family_prefactor: 'A in ηN² = A p′ᵇ',
  family_power: 'b in ηN² = A p′ᵇ',
  delta_c_scaling_over_pi: 'Δc/π from finite-size scaling',
  nu: 'ν',
  eta: 'η',
  xi_over_L_critical: 'ξ/L at the transition',
  binder_critical: 'U at the transition',
};

export const transitionKindTitles = { kt: 'Kosterlitz-Thouless', continuous: 'continuous', none: 'none in this range' };

export const flagExplanations = {
  few_bins: 'There are so few bins that the errors are themselves uncertain.',
  few_samples: 'There are so few samples of disorder that the errors are uncertain, or missing with one.',
  unconverged: 'The bins are correlated over much of the run, so the errors may be too small.',
  drift: 'Early bins differ from late ones: the thermalization may be too short.',
  replicas_disagree: 'The replicas differ by more than their errors.',
  xi_undefined: 'The correlation length cannot be told from noise.',
  target_missed: 'The point reached its ceiling of bins before its target error.',
  ideal_start: 'No disordered start was found, so the chain began from an ideal state.',
  hysteresis: 'The entropy depends on whether its path begins in order or in disorder. Its error spans both.',
  not_ergodic: 'The moves may not reach all configurations, so the values may be wrong by any amount.',
  rare_events: 'Some values rest on so few events that their errors may be far too small.',
};
