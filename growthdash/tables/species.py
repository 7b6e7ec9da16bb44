"""Names for the species codes of DATRAS: WoRMS AphiaIDs, and the ITIS numbers of older files."""

_CODES = {
    "Amblyraja radiata": ("105865", "564149", "160876"),
    "Chelidonichthys cuculus": ("127259", "692071", "167049"),
    "Clupea harengus": ("126417", "161722"),
    "Dicentrarchus labrax": ("126975", "170317"),
    "Engraulis encrasicolus": ("126426", "161831"),
    "Eutrigla gurnardus": ("150637", "167044"),
    "Gadus morhua": ("126436", "164712"),
    "Glyptocephalus cynoglossus": ("127136", "172873"),
    "Hippoglossoides platessoides": ("127137", "172877"),
    "Hippoglossus hippoglossus": ("127138", "172933"),
    "Lepidorhombus whiffiagonis": ("127146", "172835"),
    "Limanda limanda": ("127139", "172881"),
    "Lophius budegassa": ("126554", "164502"),
    "Lophius piscatorius": ("126555", "164501"),
    "Melanogrammus aeglefinus": ("126437", "164744"),
    "Merlangius merlangus": ("126438", "164758"),
    "Merluccius merluccius": ("126484", "164795"),
    "Micromesistius poutassou": ("126439", "164774"),
    "Microstomus kitt": ("127140", "172888"),
    "Molva molva": ("126461", "164760"),
    "Mullus surmuletus": ("126986", "169418"),
    "Platichthys flesus": ("127141", "172894"),
    "Pleuronectes platessa": ("127143", "172902"),
    "Pollachius pollachius": ("126440", "164728"),
    "Pollachius virens": ("126441", "164727"),
    "Raja clavata": ("105883", "160901"),
    "Sardina pilchardus": ("126421", "161813"),
    "Scomber scombrus": ("127023", "172414"),
    "Scophthalmus maximus": ("127149", "154473", "172748", "616195"),
    "Scophthalmus rhombus": ("127150", "172749"),
    "Scyliorhinus canicula": ("105814", "160065"),
    "Solea solea": ("127160", "173002", "173001"),
    "Sprattus sprattus": ("126425", "161789"),
    "Squalus acanthias": ("105923", "160617"),
    "Trachurus trachurus": ("126822", "168588"),
    "Trisopterus esmarkii": ("126444", "164756"),
    "Trisopterus luscus": ("126445", "164755"),
    "Trisopterus minutus": ("126446", "164754"),
}
_NAMES = {code: name for name, codes in _CODES.items() for code in codes}


def species_name(code_or_name: str) -> str:
    """The scientific name for a known code; anything else as it is."""
    return _NAMES.get(code_or_name, code_or_name)
