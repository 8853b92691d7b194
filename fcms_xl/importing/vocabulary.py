"""The headings that ERP systems and people write, as patterns over ``squashed`` text.

Each role lists its patterns from the surest to the vaguest. A surer heading wins; two of one rank are a question for
the user. Field names of SAP, Oracle, Dynamics, Epicor, Infor, JobBOSS, Odoo and ERPNext stand among the plain words.
"""

from __future__ import annotations

PART, ROUTE, STEP, MACHINE, TIME, SETUP = "Part", "Route", "Step", "Machine", "Time", "Setup"
DEMAND, LOT_SIZE, UNITS_PER_MOVE, DESCRIPTION = "Demand", "Lot size", "Units per move", "Description"
SEQUENCE, ALTERNATIVES, ORDER, BASE_QUANTITY = "Sequence", "Alternatives", "Order", "Base quantity"
TIME_UNIT, SETUP_UNIT, BASIS = "Time unit", "Setup unit", "Basis"

TABLE_NAMES = (
    "^(jobopdtl|joboper(ation)?|jobhead|partopdtl|partopr|ecoopr|jobroute|jrtsch|plpo|plko|afvc|afvv|crhd|mapl"
    "|operationids|operations|bomid|routingline)"
)
"""What a query puts before a field's name."""

_NO = "(no|nos|nr|num|numb|numero|number|nummer|nbr|id|code|cd|key|ref|reference|kod|kodu)?"
_NAME = "(name|desc|descr|description|text|shorttext|bezeichnung|benennung|kurztext|adi)"
_QTY = "(qty|quantity|qnty|quant|size|sz)"
_OP = "(op|opn|opr|oper|operation|operacion|operacao|operazione|operasyon|operacja)"
_PLANNED = "(std|standard|plan|planned|target|ideal|avg|average|default|manual|nominal|expected|unit|soll)*"
_TIME = "(time|times|tm|t|duration|std|standard|value|each|ea|dec|decimal|avg)*"
_MACHINE = (
    "(machine|mach|mch|mc|(work|wrk|wk|machine|mach|machining)(center|centre|cent|cntr|ctr|ct|station|stn|place)|wc|wkc"
    "|resource|res|rsrc|equipment|equip|station|asset|arbpl|arbeitsplatz|arbplatz|apl|maschine|maschinen|ressource"
    "|postede(charge|travail)|centrede(charge|travail)|maquina|(centro|puesto)detrabajo|centrodetrabalho|macchina"
    "|centrodilavoro|werkplek|makine|makina|tezgah|ismerkezi|maszyna|stanowisko|stroj|pracoviste|maskin)"
)
_ITEM = "(item|itm|article|artikel|art|product|prod|sku|material|matl|mat|component|assembly|assemblyitem|stock)"
_ORDER = f"((job|wo|mo|(work|production|prod|shop|mfg|manufacturing)order|(fertigungs)?auftrags?|order){_NO}|aufnr)"
_OTHER = "(alt|altern|alternate|alternative|secondary|backup|ausweich|alternativ)"
_ELIGIBLE = "eligible|capable|qualified|possible|allowed|candidate|approved"
_PERIOD = (
    "(annual|annually|annum|yearly|year|yr|pa|ann|12months|12m|monthly|month|mo|weekly|week|wk|daily|day|quarterly|quarter"
    "|jahr|jahres|monat|monats|woche|wochen|annuelle|annuel|anual|annua|yillik|roczne)"
)
_NEED = (
    "(demand|dmd|volume|vol|usage|forecast|requirements?|req|sales|bedarf|demande|demanda|domanda|talep|vraag|besoin)"
)
_AMOUNT = "(qty|quantity|qnty|units|pcs|pieces|menge|stuckzahl|stueckzahl|quantite|cantidad|quantita|miktar|aantal)"
_YEAR = r"(20\d\d)?"
_LABOUR = "(labor|labour|lbr|man|operator|personal|personen)"
_NOT_PLANNED = "(?!.*(act|total|max|remain|start|end|last))"
_NO_OTHER = f"{_NOT_PLANNED}(?!.*(set|change|prep|queue|wait|move|lead|idle|down|labo|inter|post|pre|tool))"
FOR_A_JOB = "(est|estimated)(run|prod|production|machine|cycle)"
"""In JobBOSS and Epicor these are the hours of a whole job."""
_SETTING_UP = "(setup|set|su|changeover|changeovers|co|preparation|prep|makeready|setting|stp)"

ROLES: dict[str, tuple[str, ...]] = {
    PART: (
        f"(parts?|prt|teile?|piece|pieza|peca|pezzo|parca|onderdeel|workpiece){_NO}|pn|ppern|sachnummer|sachnr",
        f"(finished|parent|mfg|fg)?{_ITEM}{_NO[:-1]}|(finished|parent|mfg|fg)(item|good|part){_NO}|matnr|producttmplid|itemrelation|productionitem|stokkodu",
        f"{_ITEM}s?|articulo|articolo|produit|producto|produto|urun|malzeme|indeks|referencia|reference|werkstuck",
        f"(part|{_ITEM}){_NAME}|parttype|productvariant|piecemark|(drawing|dwg|zeichnungs?){_NO}|bom{_NO}|billofmaterials?",
        f"{_ORDER}|jobs|(routing|route|arbeitsplan){_NO[:-1]}|plnnr|caseid",
    ),
    MACHINE: (
        f"(primary|main|default|planned|assigned|production|{_ELIGIBLE})?{_MACHINE}s?{_NO}"
        "|wcvendor|costingresource|machine(options|list|used)|canrunon|workunit",
        f"{_MACHINE}{_NAME}|{_OTHER}{_MACHINE}s?",
        f"({_MACHINE}|maschinen)(group|grp|type|gruppe|class){_NO}|capability{_NO}|workcell{_NO}",
        f"({_OP}|process)(code|cd|id|type)|standardoperation(code)?",
        f"({_OP}|process|arbeitsgang)(name)?|(department|dept|costcenter|costcentre){_NO}",
    ),
    ALTERNATIVES: (rf"{_OTHER}{_MACHINE}s?{_NO}\d?",),
    SEQUENCE: (
        f"({_OP}s?|process|machines?|routing|route|{_MACHINE})?(sequences?|seq|flow|path|steps|order|chain)"
        f"|(process|part)?(routings?|route|plan)|{_OP}s|processes|sequenceof({_OP}|machine)s|{_MACHINE}s(visited|used)?"
        "|(arbeits|maschinen)folge|arbeitsplan|gamme|ruta|ciclo|rota",
    ),
    STEP: (
        f"({_OP}|routing|route|rtg|process)?(step|seq|sequence){_NO}|vornr|avo"
        f"|({_OP}|process|step)(no|nr|num|number|nbr|order|activity)"
        "|(vorgangs?|arbeitsgang|ag|afo)(nr|nummer)|arbeitsfolge|folge|schritt|secuencia|sequencia|sira|sirano",
        f"{_OP}(id)?|activity{_NO}|opac|act|vorgang|vrg|arbeitsgang|ag|afo|phase|fase|etape|bewerking|stage|task{_NO}",
        f"(pos|position|line){_NO}|order|idx",
    ),
    ROUTE: (
        f"{_OTHER}?(route|routing)(name|version|designator|alternative|variant)?{_NO}|alt|alternate|alternative"
        "|groupcounter|grc|plnal|plangruppenzahler|altmethod|(production|prod)version|processplan|variante",
    ),
    SETUP: (
        f"(est|estimated)?{_PLANNED}(machine|mach|mch)?{_SETTING_UP}(machine)?{_TIME}|timesetup|timeforsetup|tr|vgw01"
        "|(rust|ruest|einricht|einrichte)(zeit|en)(tr)?|tempsde(reglage|preparation)|reglage|tiempodepreparacion"
        "|(tempo(di|de))?(attrezzaggio|preparacao|setup)|preparacion|(insteltijd|omsteltijd)|(hazirlik|ayar)suresi|tpz",
        f"{_PLANNED}({_LABOUR}{_SETTING_UP}|{_SETTING_UP}{_LABOUR}){_TIME}|{_NOT_PLANNED}.*(setup|changeover)time",
    ),
    TIME: (
        f"{_PLANNED}(run|running|cycle|cyc|takt|(run|cycle)?(machine|mach|mch)(run|cycle)?|machining"
        f"|processing|process|proc|piece|{_OP}|operating|production|prod|timecycle(manual)?|timerun){_TIME}"
        f"|{_PLANNED}(times?|duration)|ct|te|vgw02|usagerateoramount|smv|sam|(stuck|stueck|maschinen|bearbeitungs|zyklus"
        "|takt|lauf|vorgabe|einzel|fertigungs)?zeit(te|jeeinheit)?|temps(de(cycle|fabrication)|unitaire|machine)?"
        "|tiempo(de)?(ciclo|ejecucion|maquina|unitario)?|tempo(di|de)?(ciclo|macchina|lavorazione|unitario)?"
        "|(cyclus|bewerkings|stuk)tijd|(islem|cevrim|birim)suresi|sure|tj",
        f"{_NO_OTHER}.*(run|cycle|machine|machining|process|processing|operation|standard)time(std|standard)?"
        f"|{FOR_A_JOB}{_TIME}",
        f"{_PLANNED}(run)?{_LABOUR}(run)?{_TIME}|(personal|personen)zeit|vgw03",
    ),
    LOT_SIZE: (
        f"(std|standard|avg|average|typical|usual|mfg|production|prod|costing|costed|fixed)?(lot|batch){_QTY}"
        f"|(qty|quantity|pcs|pieces|units)per(lot|batch)|los(gro(ss|s)e|groesse|menge)|losgr|bstfe|eoq|lotti?o"
        "|taillede?u?lot|tamanodel?lote|lote|seriegrootte|(parti|lot)buyuklugu",
        f"(min|minimum)(lot|batch){_QTY}?|(std|standard|avg|average)?(lot|batch)|los|moq|runsize"
        f"|(std|standard|min|minimum)order{_QTY}"
        f"|(?!max).*(lot|batch){_QTY}({_AMOUNT}|ea)?",
        f"order{_QTY}",
    ),
    DEMAND: (
        f"(est|estimated|avg|average|total)?({_PERIOD}({_NEED}|production|output|{_AMOUNT}){_AMOUNT}?"
        f"|({_NEED}|production|{_AMOUNT}){_AMOUNT}?(per|pro|je|par)?{_PERIOD}){_YEAR}|(annual)?eau|eaq",
        f"(total|production|prod|planned)?{_NEED}{_AMOUNT}?{_YEAR}",
        f"(total|production|prod|planned|order|job|make|required|req|run|workorder)?{_AMOUNT}(ordered|released)?{_YEAR}",
        f"(?!.*(cost|price|value|hours|hrs|scrap|eur|usd))(?=.*(annual|year|jahr|month)).*({_NEED}|{_AMOUNT}|parts).*",
    ),
    UNITS_PER_MOVE: (
        f"(units|pcs|pieces|parts|qty)per(move|trip|pallet|container|bin|tote)|(transfer|move|container|pallet)"
        f"(batch|lot|{_QTY}|batchsize)|unitload|(transport|behalter)menge",
    ),
    BASE_QUANTITY: (f"base{_QTY}|bmsch|basismenge|process(per)?{_QTY}|per|per{_QTY}|stdbasis|quantitedebase",),
    BASIS: ("basis|basistype|(time|activity|resource)?type|activity",),
    ORDER: (_ORDER,),
    DESCRIPTION: (f"(part|teile|{_ITEM}){_NAME}|maktx", "description|desc|name|bezeichnung|benennung|designation"),
}
ORDER_QUANTITY = 2
"""The rank of those Demand headings that may be the quantity of one order."""
NEEDS_A_UNIT = f"{_PLANNED}(each|usage|(run|production|prod)?rate|output)?"
"""Headings that are a Time only if they name a unit: "Min/pc", "Run rate (pcs/h)"."""
NOT_A_TIME = f"{_OP}|process|production|prod|piece|machine|mach|mch|machining|operator"
"""Alone, these name a thing and not its time."""
PLAIN_UNIT_COLUMN = "(time|zeit)?(units?(ofmeasure)?|uom|un|u|um|einheit|einh|me|eh|unite|unidad)(code)?"
UNIT_COLUMN = f"^({PLAIN_UNIT_COLUMN})$|unit|uom|einh|vge0|method|stdformat|basis"
UNITS_OF = {SETUP_UNIT: (SETUP, "setup|rust|vge01"), TIME_UNIT: (TIME, "run|mach|cycle|vge02|stdformat")}
SEVERAL = f"{_ELIGIBLE}|alt|options|list|canrunon"
STEP_COLUMN = f"{_OP}|step|seq|sequence|process|stage|routing|ag|arbeitsgang|vorgang|schritt|phase|fase|etape"
MACHINE_COLUMN = f"({STEP_COLUMN})?{_MACHINE}{_NO}({STEP_COLUMN})?"
_TRADES = "saw|lathe|mill|drill|grind|press|weld|cnc|vmc|hmc|laser|deburr|paint|wash|broach|furnace"
MACHINE_WORDS = rf"^{_MACHINE}s?\d*$|^m\d+$|{_TRADES}"
PART_WORDS = rf"^(parts?|{_ITEM}s?|jobs?|teile?)\d*$|^p\d+$"
ONCE_A_LOT = {"lot", "fixed", "setup", "set-up", "set up", "changeover"}
FOR_EACH_PIECE = {"item", "variable", "run", "production", "processing", "machine"}
"""What a Basis column says of the Time in its row."""
TIMES_A_YEAR = {"month|monat|mo$": 12, "week|woche|wk": 52, "daily|day": 250, "quarter": 4}
"""For a demand that is given by period. A year has 250 working days."""
