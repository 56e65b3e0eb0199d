import assert from 'node:assert/strict';
import fc from 'fast-check';
import { demangle } from '../../src/profile/demangle.js';

/** From rustc 1.95, with what llvm-cxxfilt makes of them. */
const V0 = [
  [
    '_RINvCs5s65enN29YM_3sym2idDG_INtNtNtCsgEmfK2I1SDS_4core3ops8function2FnTRL0_hEEp6OutputhEL_EB2_',
    "sym::id::<dyn for<'a> core::ops::function::Fn<(&'a u8,), Output = u8>>",
  ],
  [
    '_RINvCs5s65enN29YM_3sym2idDNtNtNtNtCsgEmfK2I1SDS_4core4iter6traits8iterator8Iteratorp4ItemhNtNtBw_6marker4SendEL_EB2_',
    'sym::id::<dyn core::iter::traits::iterator::Iterator<Item = u8> + core::marker::Send>',
  ],
  [
    '_RINvCs5s65enN29YM_3sym2idFG_UKCQL0_Ahj4_PeEzEB2_',
    'sym::id::<for<\'a> unsafe extern "C" fn(&\'a mut [u8; 4], *const str) -> !>',
  ],
  ['_RINvCs5s65enN29YM_3sym2idINtB2_1AKln3_Kb1_Kc78_EEB2_', "sym::id::<sym::A<-3, true, 'x'>>"],
  ['_RINvCs5s65enN29YM_3sym2iduEB2_', 'sym::id::<()>'],
  ['_RINvNtCs5s65enN29YM_3symu9gre_6ka8iu8_48j5851aThEEB4_', 'sym::größe::長さ::<(u8,)>'],
  ['_RNCNvCs5s65enN29YM_3sym4main0B3_', 'sym::main::{closure#0}'],
  ['_RNvCs5s65enN29YM_3sym4main', 'sym::main'],
  ['_RNvYINtNtCslNYArtu3iFV_5alloc3vec3VechENtCs5s65enN29YM_3sym2Tr2goBD_', '<alloc::vec::Vec<u8> as sym::Tr>::go'],
];

const LEGACY = [
  ['_ZN4core3fmt5write17h0123456789abcdefE', 'core::fmt::write'],
  ['_ZN3sym4main28_$u7b$$u7b$closure$u7d$$u7d$17h0123456789abcdefE.llvm.42', 'sym::main::{{closure}}'],
  ['_ZN33_$LT$$RF$T$u20$as$u20$a..b..C$GT$3fmt17h0123456789abcdefE', '<&T as a::b::C>::fmt'],
  ['_$LT$$RF$T$u20$as$u20$a..C$GT$::fmt::h0123456789abcdef', '<&T as a::C>::fmt'],
];

describe('demangling', () => {
  for (const [symbol, name] of [...V0, ...LEGACY]) it(`gives ${name}`, () => assert.equal(demangle(symbol), name));

  it('leaves other names, and malformed symbols', () => {
    for (const name of ['', 'memcpy', '_R', '_RB_', '_RNvB_1a', '_RC9a', '_ZN', '_ZN3ab', '_ZN3foo3barEv', '_RCu1A'])
      assert.equal(demangle(name), name);
  });

  it('leaves symbols that nest or grow without bound', () => {
    const digits = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
    const reference = (at) => `B${digits[Math.floor((at - 1) / 62)]}${digits[(at - 1) % 62]}_`;
    const doubling = (steps) => {
      let [text, last] = ['IC1ah', 4];
      for (let step = 0; step < steps; step++) [text, last] = [`${text}T${reference(last).repeat(2)}E`, text.length];
      return `_R${text}E`;
    };
    assert.equal(demangle(doubling(2)), 'a::<u8, (u8, u8), ((u8, u8), (u8, u8))>');
    for (const symbol of [doubling(60), `_RIC1a${'S'.repeat(15_000)}hE`, '_RIC1aFGzzzzzzzz_EuE'])
      assert.equal(demangle(symbol), symbol);
  });

  it('gives some text for any damaged symbol', () => {
    const symbols = fc.constantFrom(...[...V0, ...LEGACY].map(([symbol]) => symbol));
    const damage = fc.stringMatching(/^[\w$.]{0,3}$/);
    const property = fc.property(symbols, fc.nat(90), fc.nat(3), damage, (symbol, at, cut, text) => {
      assert.equal(typeof demangle(symbol.slice(0, at) + text + symbol.slice(at + cut)), 'string');
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});
