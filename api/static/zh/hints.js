// The descriptions of fields and analyses, and the examples' titles, in Chinese, by their English.

export const HINTS = {
  "Your name for the case.": "本算例的名称。",
  "The ground, from its surface down.": "自地面向下的土层。",
  "Post-grouting; left out, there is none.": "后注浆；不填则不注浆。",
  "Ramming, which sets the base's diameter.": "夯扩参数，用以确定扩大头直径。",
  "Ultimate over allowable load; left out, the method's.": "极限承载力与容许荷载之比；不填则按所选方法。",
  "Ends of the shaft whose friction is left out, besides any that the method leaves out.":
    "除方法本身的规定外，不计侧阻力的桩段。",
  "refuse: a gap in the log is an error. assume: it is filled on the safe side, with a warning.":
    "资料缺项时：报错，或按偏安全的数值补足并给出警告。",
  "What to check; left out, there is no verdict.": "验算内容；不填则不给出结论。",
  "What the toe stands on, for the verdict.": "验算时桩端的支承条件。",
  "How the verdict reads a curve.": "验算时由曲线确定承载力的标准。",
  "How the verdict counts friction in tension.": "验算时抗拔侧阻力的取法。",
  "Outer diameter, the side of a square, or the depth of an H.": "外径、方桩边长或 H 型钢的截面高度。",
  "Length from head to toe, with any free length.": "桩顶至桩端的长度，含自由段。",
  "Young's modulus; C30 concrete has 30,000.": "弹性模量；C30 混凝土为 30000。",
  "Unit weight of its material.": "桩身材料的重度。",
  "The stress that the section may take, used as it is. For concrete that is about half of its grade or f′c.": "桩身截面可承受的应力，按所填数值直接采用。混凝土约为其强度等级的一半。",
  "Cross-section.": "桩的横截面。",
  "Wall of a hollow pile; left out, the pile is solid.": "空心桩的壁厚；不填则为实心。",
  "Diameter of an enlarged, round base.": "圆形扩底的直径。",
  "Depth of the head below ground; negative is free length.": "桩顶在地面以下的深度；负值为自由段。",
  "How the hole is bored.": "钻孔的方式。",
  "How it is put in. Left out: driven if it is hollow, an H, a square of at most 0.6 m, or under a method for driven piles; else bored.":
    "不填时，空心桩、H 型钢、边长不大于 0.6 m 的方桩及打入桩方法按打入桩，其余按钻孔桩。",
  "Its material; left out, as the modulus suggests.": "不填则按弹性模量判断。",
  "Whether a hollow pile's toe is open; left out, a verdict tries both. An H is open unless this is false, which says that it plugs.":
    "空心桩是否敞口；不填则两种情况都验算。H 型钢按敞口计，选“否”表示形成土塞。",
  "Height of an enlarged base, up to the top of its slope.": "扩大头的高度，至斜面顶。",
  "Width of an H's flanges.": "H 型钢的翼缘宽度。",
  "Thickness of an H's flanges.": "H 型钢的翼缘厚度。",
  "Thickness of an H's web.": "H 型钢的腹板厚度。",
  "Grade by cube strength, for JGJ 94's check of the section.": "混凝土强度等级，用于 JGJ 94 的桩身验算。",
  "ψ_c on the grade's strength; left out, by how it is made.": "成桩工艺系数 ψ_c；不填则按成桩方式。",
  "Area of the bars that run its whole length, over the section's.":
    "通长钢筋面积与截面面积之比。",
  "Design strength of the bars; left out, 360.": "钢筋强度设计值；不填取 360。",
  "Whether spiral ties at 100 mm or less let the bars count in compression.":
    "螺旋箍筋间距是否不大于 100 mm，从而计入纵筋受压。",
  "Layers from the top down; optional with a sounding.": "自上而下的土层；有静探资料时可不填。",
  "Depth of the water table: negative above ground, left out for none.":
    "地下水位埋深：高出地面为负，不填表示未给出。",
  "Unit weight of water.": "水的重度。",
  "Ground movement, for downdrag.": "地基沉降，用于计算负摩阻力。",
  "Wide load on the surface. It adds to drag, never to resistance.":
    "大面积地面堆载，只增加下拉荷载，不增加抗力。",
  "A cone penetration test. It supplies what the layers do not give.":
    "静力触探资料，补充土层未给出的参数。",
  "Unfactored compression. A group takes its cap's loads instead.":
    "竖向压力标准值。群桩取承台荷载。",
  "The part of the load that is variable. Every standard but global needs it.":
    "荷载中的可变部分。除单一安全系数法外均需填写。",
  "Unfactored pull, as a positive number; in a group, on the cap.":
    "上拔力标准值，填正数；群桩为作用于承台的值。",
  "The most that a head may settle under the load.": "该荷载下桩顶沉降的限值。",
  "global: one factor of safety. ec7_da1, ec7_da2: design approach 1 or 2 of Eurocode 7 (2004). ec7_uk: its UK annex. aashto: AASHTO LRFD, Strength I.":
    "单一安全系数法、欧洲规范 7（2004）的设计方法 1 或 2 及其英国附录，或 AASHTO LRFD 强度极限状态 I。",
  "The variable part as a share of the load, in place of variable_load_kn: for many piles.":
    "可变荷载所占比例，代替可变荷载值，适用于多根桩。",
  "The part of the pull that is permanent; left out, none.": "上拔力中的永久部分；不填为零。",
  "Eurocode 7: divides a calculated resistance; left out, 1.4.": "欧洲规范 7：计算抗力除以此系数；不填取 1.4。",
  "ec7_uk, aashto: a static test has confirmed the calculated ultimate resistance.":
    "英国附录、AASHTO：计算的极限承载力已由静载试验验证。",
  "ec7_uk: over 1% of the piles are tested to at least 1.5 times their load.":
    "英国附录：超过 1% 的桩加载至 1.5 倍荷载以上。",
  "aashto: dynamic tests with signal matching confirm a driven pile's resistance.":
    "AASHTO：打入桩的承载力已由实测曲线拟合法验证。",
  "aashto: whether other piles share the load. Left out: by a group's count, and otherwise true.":
    "AASHTO：是否有其他桩分担荷载。不填时群桩按桩数判断，其余取“是”。",
  "Your own factors for the standard's first, or only, combination.":
    "自定义第一种（或唯一）组合的分项系数。",
  "Your own factors for the second combination of ec7_da1 or ec7_uk.":
    "自定义第二种组合的分项系数。",
  "Where drag by drag_factor ends; left out, by the bearing soil.":
    "中性点深度；不填则按持力层确定。",
  "global: drag by drag_factor only takes friction away, and is no load on the ground, as JGJ 94 allows a friction pile.":
    "单一安全系数法：按 JGJ 94 的摩擦型桩，只扣除侧阻力，不计下拉荷载。",
  "How a group's load spreads to a weak layer; left out, by the moduli.":
    "群桩荷载向软弱下卧层的扩散角；不填则按模量比。",
  "A static load test's readings in the order taken, with any holds, unloading and reloading.":
    "按记录顺序的静载试验读数，含持荷、卸载和再加载。",
  "Head loads and head settlements at which to solve.": "需要求解的桩顶荷载和桩顶沉降。",
  "How the constructions are drawn.": "各判读方法的作图设置。",
  "Head load.": "桩顶荷载。",
  "Head settlement.": "桩顶沉降。",
  "maintained_load: readings at one load are a hold, and its end counts. constant_rate: the pile was pushed steadily, and each of them counts.":
    "维持荷载法取每级的最后读数；等速贯入法取全部读数。",
  "The diameters to choose among.": "供选择的桩径。",
  "A capacity or load_settlement document with the design basis. Its pile needs no sizes. Its ground serves where there is no ground file.":
    "含设计依据的算例，桩不必给出尺寸。没有地勘文件时采用其中的地基。",
  "The level of the piles' heads, for each column that gives none.":
    "桩顶标高，用于未给出标高的柱。",
  "Lengths are multiples of this.": "桩长取此值的整数倍。",
  "The shortest pile; left out, three diameters.": "最短桩长；不填取 3 倍桩径。",
  "The longest pile; left out, down to the end of the log.": "最长桩长；不填则至钻孔底。",
  "The most piles under one column.": "一根柱下的最多桩数。",
  "The most types of pile on the site; left out, any number.": "全场地最多的桩型数；不填则不限。",
  "Left out, the least volume of concrete is chosen.": "不填则取混凝土用量最少的方案。",
  "Options to choose among; left out, the case's.": "供选择的方案；不填则按算例。",
  "Capacity over allowable load; left out, the case's, that of each pile's methods, or 2.":
    "承载力与容许荷载之比；不填则依次取算例的值、各桩所用方法的值或 2。",
  "The most that a head may settle; left out, the case's.": "桩顶沉降限值；不填则按算例。",
  "The most by which neighbouring columns' settlements may differ.":
    "相邻柱沉降差的限值。",
  "The borehole for every column that names none; left out, the nearest.":
    "未指定钻孔的柱所用的钻孔；不填取最近的。",
  "Design each column that names no borehole on the worst of those within this distance.":
    "未指定钻孔的柱，按此距离内最不利的钻孔设计。",
  "Depth of every head below ground, in place of any levels.": "各桩桩顶的埋深，代替标高。",
  "Values for what the ground's layers lack, by a layer's name or its soil.":
    "按层名或土类补充土层缺少的参数。",
  "The property that holds the load of a model's column, as Name or Set.Name.":
    "模型中存放柱荷载的属性，写作 Name 或 Set.Name。",
  "The unit of a load property that states none.": "荷载属性未注明单位时所用的单位。",
  "The load of a column that has none.": "未给出荷载的柱所用的荷载。",
  "Whether the boreholes are in a model's own coordinates or its map's; left out, those that bring its columns near them.":
    "钻孔采用模型坐标还是地图坐标；不填则取与柱位相近的一种。",
  "Whether to write the piles as an IFC model.": "是否将桩输出为 IFC 模型。",
  "How to read the table of columns.": "柱荷载表的读取方式。",
  "How to read the ground file.": "地勘文件的读取方式。",
  "How to read the table of loads.": "荷载表的读取方式。",
  "Classes that count as piles, besides IfcPile.": "除 IfcPile 外视为桩的类。",
  "Of the included classes, only elements whose name or type matches; * is any text.":
    "在这些类中，只取名称或类型相符的构件；* 代表任意文字。",
  "The model's own coordinates, or those of its map conversion. Left out, piles are listed in the model's, and checked in those that bring them near the boreholes.":
    "模型坐标或地图坐标。不填时按模型坐标列出，按与钻孔相近的一种验算。",
  "A load_settlement or capacity document with the settings. The model gives each pile's geometry. Its ground serves where there is no ground file. Its design section holds for every pile, but for the load.":
    "含各项设置的算例。桩的几何尺寸取自模型；没有地勘文件时采用其中的地基；除荷载外，其验算设置用于每根桩。",
  "Values for what the ground's layers lack, by a layer's name or its soil: {\"clay\": {\"undrained_strength_kpa\": 60}}.":
    "按层名或土类补充土层缺少的参数，如 {\"clay\": {\"undrained_strength_kpa\": 60}}。",
  "The borehole for every pile that names none; left out, the nearest.":
    "未指定钻孔的桩所用的钻孔；不填取最近的。",
  "The property that names a pile's borehole, as Name or Set.Name.":
    "存放桩所用钻孔的属性，写作 Name 或 Set.Name。",
  "How far from a pile its nearest borehole may be.": "桩至最近钻孔的最大距离。",
  "Ground level as the piles' levels run, in place of the boreholes' levels.":
    "与桩的标高同一基准的地面标高，代替钻孔的孔口标高。",
  "What to add to the piles' levels to reach the boreholes' datum.":
    "桩的标高加上此值即为钻孔基准下的标高。",
  "The property that holds a pile's design load, as Name or Set.Name.":
    "存放桩设计荷载的属性，写作 Name 或 Set.Name。",
  "Design load of a pile that has none in the table or the model.":
    "表格和模型均未给出荷载的桩所用的设计荷载。",
  "The most that a head may settle under its design load; left out, the case's.":
    "设计荷载下的桩顶沉降限值；不填则按算例。",
  "Depths below ground, rising.": "地面以下的深度，递增。",
  "Cone resistance qc.": "锥尖阻力 qc。",
  "Sleeve friction fs.": "侧壁摩阻力 fs。",
  "Pore pressure behind the cone, if it was measured.": "锥肩孔隙水压力（如有实测）。",
  "The cone's net area ratio a, which corrects qc for u2; left out, 0.8.":
    "探头的有效面积比 a，用于按 u2 修正 qc；不填取 0.8。",
  "Grouted length up from the toe; left out, all of it.": "自桩端向上的注浆长度；不填为全长。",
  "Which end of the grouting factors' range to design on.": "取增强系数范围的哪一端。",
  "Depths of the shaft grouting levels (JGJ 94).": "桩侧注浆断面的深度（JGJ 94）。",
  "A single pile under axial load.": "轴向荷载下的单桩。",
  "Grout that is pumped in at the toe and climbs the shaft.": "桩端压入的浆液沿桩侧上返。",
  "The enlarged base of a rammed pile.": "夯扩桩的扩大头。",
  "A pile cast inside a casing, whose fresh concrete stands on the toe alone.":
    "套管内浇筑的桩，新浇混凝土仅由桩端支承。",
  "A single pile's resistance in compression, by a design code's formulas.":
    "按规范公式计算单桩抗压承载力。",
  "Vertical piles under one cap, with a vertical load and two moments.":
    "同一承台下的竖直桩，承受竖向力和双向弯矩。",
  "A static compression test, loaded at the head.": "桩顶加载的抗压静载试验。",
  "Static load tests on like piles, and what a foundation on such piles must carry.":
    "同类桩的静载试验，及其基础须承受的荷载。",
  "Load-transfer points to which curves are fitted.": "由实测点拟合荷载传递曲线。",
  "A static compression test with gauges down the pile.": "桩身埋设传感器的抗压静载试验。",
  "A test loaded from within the pile, by one cell or two.": "由桩内一个或两个荷载箱加载的试验。",
  "A load_settlement case, and a load test on that pile.": "用一根桩的静载试验反演其计算参数。",
  "One pile's capacity by every design method that suits it and its ground.":
    "用各种适用的方法计算同一根桩的承载力。",
  "The analysis.": "分析类型。",
  "The pile.": "桩。",
  "A layer. Each analysis reads the properties that it needs, and names any that it lacks.":
    "一层土。各分析只读取所需的指标，缺项时会指出。",
  "Its name or number in the log.": "该层在柱状图中的名称或层号。",
  "Soil type.": "土类。",
  "Thickness; a layer of zero is skipped.": "层厚；厚度为零的层不计。",
  "Total unit weight.": "天然重度。",
  "Cohesion c.": "黏聚力 c。",
  "Friction angle φ.": "内摩擦角 φ。",
  "Undrained strength su.": "不排水抗剪强度 su。",
  "SPT blow count N.": "标准贯入击数 N。",
  "Specific penetration resistance p_s (not q_c).": "比贯入阻力 p_s（不是 q_c）。",
  "Consistency of a clay.": "黏性土的状态。",
  "Relative density of a sand.": "砂土的密实度。",
  "Compression modulus Es of a site report.": "勘察报告的压缩模量 Es。",
  "Shear modulus G.": "剪切模量 G。",
  "Poisson's ratio.": "泊松比。",
  "Earth pressure coefficient at rest.": "静止土压力系数。",
  "Short-term modulus under grout pressure.": "浆压作用下的短期模量。",
  "Bearing value f_ak.": "地基承载力特征值 f_ak。",
  "Depth factor eta_d on f_ak.": "f_ak 的深度修正系数 η_d。",
  "Ultimate shaft resistance q_sik.": "极限侧阻力标准值 q_sik。",
  "Ultimate base resistance q_pk.": "极限端阻力标准值 q_pk。",
  "R_f, for a curve estimated from soil properties.": "破坏比 R_f，用于由土性估算曲线。",
  "Janbu's angle, for an estimated base resistance.": "Janbu 角，用于估算端阻力。",
  "Shaft friction against slip.": "侧阻力与桩土相对位移的关系。",
  "Resistance against movement, on the shaft or under the base.": "桩侧或桩端的阻力与位移的关系。",
  "The curve's form, which decides the parameters it takes.": "曲线的形式，决定需要哪些参数。",
  "Ultimate resistance (exponential, hyperbolic, bilinear; optional for a standard curve).":
    "极限阻力（指数、双曲线、双折线模型必填；规范曲线可不填）。",
  "b in a (1 - exp(-b s)) (exponential).":
    "a (1 - exp(-b s)) 中的 b（指数模型）。",
  "Initial slope (hyperbolic).": "初始斜率（双曲线模型）。",
  "Force per metre of pile per metre of slip (elastic_plastic).":
    "每米桩身在单位相对位移下的力（弹塑性模型）。",
  "Movement at yield (bilinear; optional for elastic_plastic).":
    "屈服位移（双折线模型必填；弹塑性模型可不填）。",
  "Movements, rising (table).": "位移，递增（表格模型）。",
  "Resistance at each movement; it may fall, and stays at the last value (table).":
    "各位移对应的阻力；可以下降，此后保持最后一个值（表格模型）。",
  "Residual over peak friction in clay (api).": "黏性土残余侧阻力与峰值之比（API）。",
  "Base pressure against toe movement.": "端阻力与桩端位移的关系。",
  "Grouting factor on shaft stiffness.": "注浆的桩侧刚度增强系数。",
  "A grouting factor's bounds, as tables 3 and 4 of Wan et al. (2018) give them.":
    "注浆增强系数的范围，形式同 Wan 等（2018）的表3和表4。",
  "Lower bound.": "下限。",
  "Mean.": "均值。",
  "Upper bound.": "上限。",
  "Coefficient of variation.": "变异系数。",
  "Grouting factor on shaft resistance.": "后注浆侧阻力增强系数。",
  "Grouting factor on base stiffness.": "注浆的桩端刚度增强系数。",
  "Grouting factor on base resistance.": "后注浆端阻力增强系数。",
  "su at its bottom; su then runs straight from top to bottom.":
    "层底的 su；给出后 su 自层顶至层底线性变化。",
  "Uniaxial compressive strength of rock, q_u or f_rk.": "岩石单轴抗压强度 q_u 或 f_rk。",
  "Friction in tension over that in compression.": "抗拔系数 λ，即抗拔与抗压侧阻力之比。",
  "ξ_n: drag over effective stress, in a layer that settles.":
    "负摩阻力系数 ξ_n，即沉降土层的负摩阻力与有效应力之比。",
  "The share of its resistance that a liquefiable layer keeps.":
    "液化影响折减系数，即可液化土层保留的阻力比例。",
  "Its own α: friction is α su.": "该层自定的 α：侧阻力为 α su。",
  "Its own β: friction is β times the effective stress.":
    "该层自定的 β：侧阻力为 β 乘以有效应力。",
  "Its own δ: friction is K tan δ times the effective stress.":
    "该层自定的 δ：侧阻力为 K tan δ 乘以有效应力。",
  "What the log calls its soil, where the name does not say.":
    "柱状图中对该层土的描述，用于层名未说明土类时。",
  "RQD of rock that is jointed, or may cave in the bore.": "有节理或可能塌孔的岩石的 RQD。",
  "With rqd_percent. Joints filled with gouge are open.":
    "与 RQD 同时给出。有泥质充填的节理按张开计。",
  "JGJ 94's ζ_r for a socket in it, in place of the table's.":
    "JGJ 94 的嵌岩段侧阻和端阻综合系数 ζ_r，代替查表值。",
  "The ground's own settlement: straight between the points, and constant beyond them.":
    "地基自身的沉降：各点之间线性变化，范围以外保持不变。",
  "Depths, rising.": "深度，递增。",
  "Settlement at each depth; heave is negative.": "各深度处的沉降；隆起为负。",
  "A cone penetration test, as parallel lists. A row whose qc or fs is null is left out.":
    "静力触探资料，各列逐行对应。qc 或 fs 为空的行不计。",
  "The table is the highest known. Where ground drags, lower ones are tried too.":
    "该水位是已知的最高水位。有负摩阻力时还会按更低的水位验算。",
  "What is grouted, and how.": "注浆的部位和方式。",
  "Whether the shaft is grouted.": "是否桩侧注浆。",
  "Whether the base is grouted.": "是否桩端注浆。",
  "Thickness of the grout shell round the shaft.": "桩侧浆壳的厚度。",
  "Radius of the grout bulb over the base's radius.": "浆泡半径与桩端半径之比。",
  "For a soil that Wan et al. lack: a factor of 1, or JGJ 94's on resistance.":
    "Wan 等未涉及的土类：系数取1，或阻力取 JGJ 94 的增强系数。",
  "Derive the grouted length from the grout's climb.": "由浆液上返高度推算注浆段长度。",
  "Derive the bulb's radius by cavity expansion.": "按球孔扩张推算浆泡半径。",
  "Grout pressure at the toe.": "桩端的注浆压力。",
  "Grout pressure on a gauge at the ground surface.": "地面压力表上的注浆压力。",
  "Pressure lost from the gauge to the toe; left out, none.": "压力表至桩端的压力损失；不填为零。",
  "Mudcake on the shaft; left out, 0.01, or 0 in a dry hole.":
    "桩侧泥皮厚度；不填取 0.01，干作业成孔取 0。",
  "The flow that goes up the shaft, not the pump's rate.": "沿桩侧上返的流量，不是泵的排量。",
  "The grout's consistency k.": "浆液的稠度系数 k。",
  "The grout's power-law index n.": "浆液的流变指数 n。",
  "Unit weight of the grout.": "浆液的重度。",
  "Design quantity of cement at the base.": "桩端注浆的设计水泥用量。",
  "Water over cement, by mass.": "水灰比（质量比）。",
  "Volume of grout at the base, which limits the bulb; left out, from design_cement_kg.":
    "桩端浆液的体积，用以限制浆泡大小；不填则由设计水泥用量推算。",
  "Age of the pile when it is grouted.": "注浆时桩的龄期。",
  "Sediment under the toe.": "桩底沉渣厚度。",
  "Clean water pumped to open the grout pipes.": "开塞所用的清水量。",
  "Of the slurry that returns at the first cleaning.": "第一次清孔时返出泥浆的相对密度。",
  "A rammed base; left out, there is none.": "夯扩头；不填则没有。",
  "How concrete is rammed out of the tube to form the base.": "将混凝土夯出外管形成扩大头的参数。",
  "Bore d0 of the outer tube.": "外管内径 d0。",
  "Height H of concrete in the tube, for each ramming.": "每次夯扩时管内混凝土的投料高度 H。",
  "Lift h of the tube for the last ramming.": "最后一次夯扩的拔管高度 h。",
  "Gap C from the tube's end to the pile's toe when ramming ends.":
    "夯扩结束时外管底至桩端的距离 C。",
  "Factor on the diameter, for all rammings together; left out, by soil and p_s.":
    "各次夯扩合计的直径修正系数；不填则按土类和 p_s 确定。",
  "Real height of the base over the lift; left out, by soil.":
    "扩大头实际高度与拔管高度之比；不填则按土类确定。",
  "A design diameter for which to find the charge.": "目标直径，用以反算投料高度。",
  "Number of rammings for the wanted diameter; left out, as charges_m, or else the fewest.":
    "达到目标直径的夯扩次数；不填则同投料高度的个数，否则取最少次数。",
  "Soil at the toe; left out, the bearing layer's.": "桩端的土类；不填取持力层的。",
  "p_s at the toe (not q_c); left out, the bearing layer's.":
    "桩端的 p_s（不是 q_c）；不填取持力层的。",
  "Of a clay at the toe; left out, the bearing layer's.": "桩端黏性土的状态；不填取持力层的。",
  "What the toe stands on.": "桩端的支承条件。",
  "The bearing layer's base curve, or a column of soil down to bedrock.":
    "采用持力层的桩端曲线，或直至基岩的虚土桩。",
  "The bulb's isobar; left out, the one that just reaches bedrock.":
    "应力泡的等值线；不填取恰好到达基岩的一条。",
  "The cone's angle of spread.": "锥体的扩散角。",
  "Thickest slice of the soil column.": "虚土桩的最大分段厚度。",
  "Head loads; negative is uplift.": "桩顶荷载；上拔为负。",
  "Head settlements; negative is upward.": "桩顶沉降；向上为负。",
  "How the capacity is read from the curve.": "由曲线确定承载力的标准。",
  "jgj106: the greatest load up to 40 mm, or 0.05 D from D = 0.8 m. settlement: the same up to settlement_mm. knee: the point farthest above the chord to that settlement. Left out: settlement where settlement_mm is given, else jgj106.":
    "JGJ 106：沉降不超过 40 mm（D 不小于 0.8 m 时为 0.05 D）的最大荷载。按沉降：沉降不超过给定值的最大荷载。拐点：距至该沉降的弦线最远的点。不填时，给出沉降值则按沉降，否则按 JGJ 106。",
  "Head settlement up to which the curve is read.": "曲线读取至此桩顶沉降为止。",
  "The load-settlement curve to return.": "要输出的荷载–沉降曲线。",
  "Number of points.": "点数。",
  "Where it ends; left out, at the criterion's settlement.":
    "曲线终点的沉降；不填取承载力标准对应的沉降。",
  "How the pile resists a negative load.": "桩抵抗上拔力的方式。",
  "Friction in tension over that in compression, where a layer has none; left out, by soil.":
    "抗拔系数，用于未给出该值的土层；不填则按土类确定。",
  "Length above the toe, in shaft diameters, that shears on a bell's perimeter; left out, 4.":
    "桩端以上按扩大头周长计侧阻力的长度，以桩径的倍数计；不填取4。",
  "jgj94: from the site report's resistances. fhwa: drilled shafts, 1999. fhwa_2018: drilled shafts and rock sockets, 2018. api: driven piles. lcpc: any pile, from a sounding. unified: driven piles, from a sounding. doan_lehane: bored piles, from a sounding. jgj94_cpt: precast piles, from a sounding. Left out, each layer's data choose.":
    "JGJ 94：按勘察报告的阻力。FHWA：钻孔桩（1999）。FHWA 2018：钻孔桩和嵌岩桩。API：打入桩。LCPC：各类桩，按静探。Unified：打入桩，按静探。Doan 和 Lehane：钻孔桩，按静探。JGJ 94 静探法：预制桩。不填则由各层的资料决定。",
  "Depth below ground down to which there is none, as in a casing.":
    "此深度以上不计侧阻力，如护筒段。",
  "Length up from the toe with none, as above an enlarged base.":
    "自桩端向上不计侧阻力的长度，如扩大头以上一段。",
  "What the pile must do. With this section the result has a verdict.":
    "桩须满足的要求。填写后结果中给出验算结论。",
  "Factors in place of the standard's, in one combination.": "某一组合中代替规范值的分项系数。",
  "On a permanent load.": "永久荷载的分项系数。",
  "On a variable load.": "可变荷载的分项系数。",
  "On a permanent load or weight that helps.": "起有利作用的永久荷载或自重的分项系数。",
  "On the drag of settling ground.": "下拉荷载的分项系数。",
  "Eurocode 7: divides the shaft.": "欧洲规范7：侧阻力除以此系数。",
  "Eurocode 7: divides the base.": "欧洲规范7：端阻力除以此系数。",
  "Eurocode 7: divides a resistance from load tests.":
    "欧洲规范7：由静载试验确定的承载力除以此系数。",
  "Eurocode 7: divides the shaft in tension.": "欧洲规范7：抗拔侧阻力除以此系数。",
  "AASHTO: multiplies the shaft.": "AASHTO：侧阻力乘以此系数。",
  "AASHTO: multiplies the base.": "AASHTO：端阻力乘以此系数。",
  "AASHTO: multiplies the shaft in tension.": "AASHTO：抗拔侧阻力乘以此系数。",
  "AASHTO: multiplies a block.": "AASHTO：群桩整体承载力乘以此系数。",
  "What heads the report. It changes no figure.": "计算书的标题栏，不影响计算结果。",
  "What heads the report. It changes no figure, and a line that is left out stays blank.":
    "计算书的标题栏，不影响计算结果；不填的栏目留空。",
  "A warning or a note from reading the file that the layers or the readings were taken from.": "读取土层或试验读数所在文件时给出的警告或说明。",
  "What the file gave.": "该文件提供的内容。",
  "Its code, as the file's reader gave it.": "读取文件时给出的代码。",
  "Its text, in English and SI.": "其文字，用英文和国际单位制。",
  "Whether it is a warning or a note.": "是警告还是说明。",
  "What was said on reading the files. The result lists it before its own warnings.": "读取文件时给出的警告和说明，列在结果自身的警告之前。",
  "The project.": "工程名称。",
  "The pile, cap or building.": "桩、承台或建筑物的名称。",
  "The borehole that the layers are from.": "土层所依据的钻孔。",
  "The date, as it is to be printed.": "日期，按所填内容印出。",
  "Who calculated it.": "计算人。",
  "Who checked it.": "校核人。",
  "Level of the ground surface, to print levels beside depths.": "地面标高，用于在深度旁注明标高。",
  "A site record, to search for an overflow.": "现场注浆记录，用于判断是否冒浆。",
  "Readings taken while the base was grouted, as parallel lists.":
    "桩端注浆过程中的读数，各列逐行对应。",
  "Times, rising.": "时间，递增。",
  "Gauge pressure.": "表压。",
  "Cement pumped so far.": "累计压入的水泥量。",
  "The fall, as a share of the pressure reached, that counts.":
    "计为压力下降的降幅，以占已达压力的比例计。",
  "Pumping time for which it must stay low.": "压力须持续偏低的泵送时间。",
  "Finds the bearing layer, and the shaft's concrete.": "用以确定持力层和桩身混凝土用量。",
  "Gives the soil at the toe, unless ramming does.": "用以确定桩端的土类，夯扩参数已给出时除外。",
  "How a secant pile is cast, and what such piles have done at the site.":
    "咬合桩的浇筑情况，及场地内同类桩的实测情况。",
  "Whether it is a plain pile of retarded concrete.": "是否为超缓凝混凝土的素桩。",
  "Factor for setting time; left out, 1, or 1.2 if retarded.":
    "凝结时间系数；不填取1，超缓凝时取1.2。",
  "Factor of the published form; left out, fitted, or the 23.57 of Chen et al. (2008).":
    "原文公式的系数；不填则由实测拟合，或取 Chen 等（2008）的23.57。",
  "Factor of the consistent form; left out, fitted, or 88.3.":
    "量纲一致公式的系数；不填则由实测拟合，或取88.3。",
  "Subsidence of piles like this one, to which k1 is fitted.":
    "同类桩的实测下沉量，用以拟合 k1。",
  "s1, from loose soil left at the toe.": "桩底沉渣引起的下沉 s1。",
  "ψ on the layer sum; left out, by the toe's soil.":
    "分层总和法的经验系数 ψ；不填则按桩端土确定。",
  "Wider or stronger toes to try.": "供比较的扩大或加固桩端的方案。",
  "A wider or stronger toe to try. What is left out stays as it is.":
    "一种扩大或加固桩端的方案。不填的项保持原值。",
  "Your name for it.": "自定的名称。",
  "Diameter of a wider toe.": "扩大后的桩端直径。",
  "f_ak of the improved soil.": "加固土的 f_ak。",
  "eta_d of the improved soil.": "加固土的 η_d。",
  "Es of the improved soil.": "加固土的 Es。",
  "Piles at any places in plan.": "平面位置任意的桩。",
  "One pile's place in plan, and how it differs from the document's `pile`.":
    "一根桩的平面位置，及其与算例中的桩的不同之处。",
  "Its mark on the drawing.": "图纸上的桩号。",
  "Position in plan.": "平面位置。",
  "Its own length.": "该桩自己的桩长。",
  "Its own diameter.": "该桩自己的桩径。",
  "A whole pile in place of the document's.": "完整的桩参数，代替算例中的桩。",
  "False leaves this pile out of the document's grouting.": "选“否”则该桩不注浆。",
  "A load on the cap right above this pile, besides cap.load_kn.":
    "作用于该桩正上方承台处的荷载，不含在承台荷载内。",
  "Piles in rows, numbered after those of `piles`.": "按行列布置的桩，编号排在逐根给出的桩之后。",
  "Rows of the document's pile, centred on the origin and numbered along x first.":
    "按行列布置算例中的桩，以原点为中心，先沿 x 向编号。",
  "Number of piles along x.": "x 向的桩数。",
  "Number of piles along y.": "y 向的桩数。",
  "Distance between centres.": "桩的中心距。",
  "Distance along y, where it differs.": "y 向的中心距，与 x 向不同时填写。",
  "The cap and its loads. It does not bear on the ground.": "承台及其荷载。不计承台底的土抗力。",
  "rigid: the heads stay in a plane. flexible: each pile takes its load as it comes.":
    "刚性：各桩顶保持在同一平面。柔性：各桩直接承受各自的荷载。",
  "Vertical load, with the cap's weight; negative is uplift.": "竖向荷载，含承台自重；上拔为负。",
  "Moment about the x axis; positive presses the +y side down.":
    "绕 x 轴的弯矩；使 +y 一侧下压为正。",
  "Moment about the y axis; positive presses the +x side down.":
    "绕 y 轴的弯矩；使 +x 一侧下压为正。",
  "Where the load acts; left out, the piles' mean x.": "荷载作用点；不填取各桩 x 坐标的均值。",
  "Where the load acts; left out, the piles' mean y.": "荷载作用点；不填取各桩 y 坐标的均值。",
  "How a loaded pile drags its neighbours down.": "受荷桩引起邻桩沉降的计算方式。",
  "randolph_wroth: a shaft's effect ends at r_m. half_space: it goes on beyond, as in deep, uniform ground. none: the piles act alone, and soft layers under the toes add nothing. Left out: half_space, or randolph_wroth where radius_m is given.":
    "Randolph–Wroth：桩侧的影响止于 r_m。半空间：影响延伸至更远，如深厚均匀地基。不计：各桩单独工作，桩端下的软弱层不增加沉降。不填取半空间；给出影响半径时取 Randolph–Wroth。",
  "A shaft's radius of influence r_m; left out, 2.5 ρ (1 − ν) L.":
    "桩侧的影响半径 r_m；不填取2.5 ρ (1 − ν) L。",
  "Ramming, which sets each base's diameter.": "夯扩参数，用以确定各桩的扩大头直径。",
  "Time of each reading, since the test or its load step began. It is only plotted.":
    "各读数的时间，自试验或本级荷载开始起算，仅用于绘图。",
  "Fit the lines of Chin, Hansen, Decourt and Van der Veen to the points from this settlement on; left out, each takes its own part of the curve.":
    "Chin、Hansen、Decourt 和 Van der Veen 法取此沉降以后的点拟合；不填则各法自行选取曲线段。",
  "Design approach 1 or 2 of Eurocode 7 (2004), or its UK annex.":
    "欧洲规范7（2004）的设计方法1或2，或其英国附录。",
  "How the piles are put in.": "成桩方式。",
  "Each test's ultimate load in compression.": "各试桩的竖向抗压极限承载力。",
  "Unfactored compression on the whole foundation.": "整个基础的竖向压力标准值。",
  "The part of that which is variable; needed with it.": "其中的可变部分；给出荷载时须填写。",
  "Whether the structure can move load from weak piles to strong ones.":
    "上部结构能否将荷载由较弱的桩转移至较强的桩。",
  "Your own ξ1, which divides the tests' mean.": "自定的 ξ1，试验均值除以此系数。",
  "Your own ξ2, which divides the least.": "自定的 ξ2，试验最小值除以此系数。",
  "One for each place.": "每个部位一组。",
  "The points of one stretch of shaft or of one base, and its points after any grouting.":
    "一段桩侧或一个桩端的实测点，及其注浆后的实测点。",
  "Slip, or toe movement.": "桩土相对位移或桩端位移。",
  "Friction, or base pressure.": "侧阻力或端阻力。",
  "Where the points were measured.": "实测点所在的部位。",
  "Soil type, by which factors are grouped.": "土类，增强系数按此分组。",
  "The same place after grouting.": "同一部位注浆后的实测点。",
  "Measured resistance against movement, in any order. Several piles may be pooled.":
    "实测的阻力与位移，顺序不限，可合并多根桩的数据。",
  "The curve to fit.": "要拟合的曲线。",
  "best takes the closer of the two, and the same one before and after grouting.":
    "选“最优”则取两者中拟合较好的一种，注浆前后取同一种。",
  "The gauges in the pile.": "桩身内的传感器。",
  "In any order.": "顺序不限。",
  "One gauge, with one kind of output: a value for each of the head's readings.":
    "一个传感器，只取一种输出量，与桩顶读数一一对应。",
  "Depth below ground. Gauges at one depth are averaged.":
    "地面以下的深度。同一深度的传感器取平均值。",
  "Strain; compression is positive.": "应变；受压为正。",
  "Stress in a bar; compression is positive.": "钢筋应力；受压为正。",
  "Force in a bar; compression is positive.": "钢筋力；受压为正。",
  "Frequency of a vibrating-wire bar gauge.": "振弦式钢筋计的频率。",
  "K, in kN/Hz², in bar force = K (f0² − f²).":
    "钢筋力 = K (f0² − f²) 中的率定系数 K。",
  "Diameter of the gauged bars.": "设传感器的钢筋的直径。",
  "Modulus of the gauged bars.": "设传感器的钢筋的弹性模量。",
  "E A from the pile's modulus and section, or from the top gauges, which then must feel the whole head load.":
    "E A 取自桩的模量和截面，或由顶部传感器标定；后者须承受全部桩顶荷载。",
  "The layers; left out, each segment stands for one.": "土层；不填则每个桩段视为一层。",
  "A self-balanced test.": "自平衡试验。",
  "One cell, or two from the top down.": "一个荷载箱，或自上而下的两个。",
  "A cell cast into the pile.": "埋设在桩身内的荷载箱。",
  "Depth below ground.": "地面以下的深度。",
  "Its top plate, lifting the part above.": "荷载箱顶板，顶升上段桩。",
  "The readings of one plate of a cell, in the order taken.": "荷载箱一块板的读数，按记录顺序。",
  "The cell's load, one way.": "荷载箱的单向荷载。",
  "The plate's movement, positive away from the cell.": "该板的位移，离开荷载箱为正。",
  "Its bottom plate, pushing the part below.": "荷载箱底板，下压下段桩。",
  "g: friction upward over friction downward, in the part above; left out, by soil.":
    "上段桩向上与向下侧阻力之比 γ；不填则按土类确定。",
  "W: weight of the part above, with any surcharge; left out, from the pile.":
    "上段桩的自重 W，含堆载；不填则按桩计算。",
  "Where one part moved less than another: hold its last load, predict its load as load_test does, or end the curve there.":
    "某一段的位移小于另一段时：保持其最后的荷载，按静载试验的方法外推，或曲线到此为止。",
  "For the conversion factor and the water table.": "用以确定转换系数和地下水位。",
  "What to fit.": "反演的内容。",
  "Left out: one factor each on the resistance and the rate of the shaft and of the base.":
    "不填时，桩侧和桩端的阻力及发挥速率各取一个系数。",
  "A value to fit. It is multiplied by a factor, which starts at 1.":
    "要反演的值。该值乘以一个系数，系数的初值为1。",
  "Its dotted path, such as ground.layers.2.shaft.ultimate_kpa. With * for a layer's number, all the layers that have the value share one factor.":
    "以点分隔的路径，如 ground.layers.2.shaft.ultimate_kpa。层号写作 * 时，含该值的各层共用一个系数。",
  "Lower bound on the factor.": "系数的下限。",
  "Upper bound on the factor.": "系数的上限。",
  "How far off the starting value may be: one standard deviation, as a factor. The nearer to 1, the harder the pull toward it.":
    "初值可能的偏差，以一倍标准差对应的倍数计。越接近1，结果越靠近初值。",
  "Standard error of a measured load, with that of the model.": "实测荷载的标准误差，含模型误差。",
  "A list of cases. Their analyses may be mixed.": "算例列表，可含不同的分析类型。",
  "A faulty case fails in its own row.": "有误的算例只影响其所在的一行。",
  "One case, with every combination of some values.": "一个算例，取若干参数值的全部组合。",
  "The case, as a single job takes it.": "算例，格式同单个任务。",
  "Values by dotted path. The first path changes slowest.":
    "按以点分隔的路径给出取值。第一个路径变化最慢。",
  "The values of this path.": "该路径的各个取值。",
  "One case, some of whose numbers scatter.": "一个算例，其中部分数值为随机变量。",
  "What scatters, and what to report.": "随机变量及输出内容。",
  "The numbers that scatter.": "作为随机变量的数值。",
  "A number of the case, and how it scatters. Its figures are in that number's unit.":
    "算例中的一个数值及其分布。各参数的单位同该数值。",
  "Its dotted path, such as ground.layers.2.spt_n.":
    "以点分隔的路径，如 ground.layers.2.spt_n。",
  "Its distribution.": "分布类型。",
  "Arithmetic mean; left out, the case's value.": "算术平均值；不填取算例中的值。",
  "Standard deviation.": "标准差。",
  "Coefficient of variation, as a fraction (0.2 is 20%).": "变异系数，以小数计（0.2即20%）。",
  "Least value; it truncates a normal or lognormal.": "最小值；用于截断正态或对数正态分布。",
  "Greatest value, likewise.": "最大值，作用同上。",
  "Inputs of one group share a draw: they rise and fall together.":
    "同组的变量共用一次抽样，同增同减。",
  "Whether the grouting factors scatter, by their coefficients of variation.":
    "是否按变异系数计入注浆增强系数的离散性。",
  "Number of samples; a power of 2 is best.": "样本数；宜取2的幂。",
  "The same seed gives the same samples.": "随机种子相同则样本相同。",
  "Demands whose miss is counted.": "要统计不满足次数的要求。",
  "A demand on a figure of the summary, in that figure's unit.":
    "对某项汇总结果的要求，单位同该结果。",
  "The summary's key, such as capacity_kn.": "汇总结果的键，如 capacity_kn。",
  "A sample below this misses.": "低于此值的样本为不满足。",
  "A sample above this misses.": "高于此值的样本为不满足。",
  "Summary keys to describe; left out, all that scatter.":
    "要统计的汇总结果；不填取所有有离散的结果。",
  "Percentiles to report.": "要输出的百分位数。",
  "One load_settlement or capacity case, whose pile is to be sized.":
    "一个荷载–沉降或承载力算例，为其选择桩的尺寸。",
  "The piles to try, and what they must do.": "试算的桩及其须满足的要求。",
  "Working load on one pile, in compression.": "单桩的竖向压力标准值。",
  "Least capacity over the load; left out, the case's factor_of_safety, else the methods'.":
    "承载力与荷载之比的最小值；不填取算例的安全系数，否则按所用方法。",
  "Most head settlement under the load; left out, that of the case's design section, if any.":
    "该荷载下桩顶沉降的限值；不填则按算例的验算内容（如有）。",
  "Lengths to try; left out, the case's.": "试算的桩长；不填取算例的值。",
  "Diameters to try; left out, the case's.": "试算的桩径；不填取算例的值。",
  "Options to try; left out, the case's.": "试算的方案；不填则按算例。",
  "One way to grout the pile, or not to.": "一种注浆或不注浆的方案。",
  "Replaces the case's grouting; left out, none.": "代替算例的注浆参数；不填则不注浆。",
  "Its price for each pile.": "每根桩的注浆价格。",
  "Its price by the pile's length.": "按桩长计的注浆价格。",
  "Left out, piles are ranked by concrete volume.": "不填则按混凝土用量排序。",
  "Prices, all in one currency.": "各项单价，币种须一致。",
  "Price of the shaft's material.": "桩身材料的单价。",
  "Price by length, such as drilling.": "按长度计的单价，如成孔费。",
  "Fixed price of each pile.": "每根桩的固定费用。",
  "How many of the best piles to list.": "列出最优的几根桩。",
  "Its options.": "该操作的选项。",
  "How to read a table.": "表格的读取方式。",
  "What the table lists.": "表格所列的内容。",
  "How to read a ground file.": "地勘文件的读取方式。",
  "A text file's encoding, such as gbk; left out, it is detected.":
    "文本文件的编码，如 gbk；不填则自动识别。",
  "Left out, the table's own numbers decide.": "不填则由表中的数值判断。",
  "The one sheet of a workbook to read; left out, all.":
    "只读取工作簿中的这一张工作表；不填则全部读取。",
  "Headings to use instead of the file's, by column letter or heading: {\"F\": \"su (psf)\"}. The heading \"ignore\" leaves a column out.":
    "代替原表头的表头，按列号或原表头给出，如 {\"F\": \"su (psf)\"}。表头为 \"ignore\" 的列不读取。",
  "How to read a table of cases.": "算例表的读取方式。",
  "A case document that each row's cells are laid over.": "基本算例，各行的单元格覆盖其中的值。",
  "Which table of cases to write.": "要生成的算例表。",
  "The analysis whose example fills the first row.": "以该分析的示例填写第一行。",
  "The file's format.": "文件格式。",
  "How to read a load-test sheet.": "静载试验记录表的读取方式。",
  "Which elements of a model are piles, and in which coordinates they are wanted.":
    "模型中哪些构件是桩，及其采用的坐标系。",
  "How the piles of a model are set in the ground, loaded and judged.":
    "模型中各桩的定位、荷载和验算方式。",
  "What to say where a file cannot say it itself.": "文件本身未说明的事项。",
  "The piles to choose among, and how the columns are set in the ground and judged.":
    "供选择的桩，及各柱的定位和验算方式。",

  // The examples' titles.
  "A bored pile by AASHTO LRFD": "钻孔灌注桩，按 AASHTO LRFD",
  "T3": "T3 试桩",
  "SZY08's design, with readings that were computed, not measured":
    "SZY08 的设计（读数为计算值，非实测）",
  "Post-grouted bored pile by JGJ 94": "后注浆灌注桩，按 JGJ 94",
  "Driven pile in clay and dense sand by API": "黏性土和密实砂土中的打入桩，按 API",
  "Drilled shaft by FHWA": "钻孔灌注桩，按 FHWA",
  "Drilled shaft socketed in rock, by FHWA 2018": "嵌岩桩，按 FHWA 2018",
  "Made-up points before and after grouting": "注浆前后的虚构测点",
  "SZY08 with the grouting set by its pressure": "SZY08，由注浆压力确定注浆效果",
  "Four bored piles, tested for a foundation of 9,200 kN": "四根试桩，基础荷载 9200 kN",
  "The cheapest pile for 9,000 kN on the SZY08 site":
    "SZY08 场地上承受 9000 kN 的最经济的桩",
  "SZY08 in settling ground": "沉降地基中的 SZY08",
  "A bored pile by Eurocode 7, design approach 1": "钻孔灌注桩，按欧洲规范 7 设计方法 1",
  "A bored pile by Eurocode 7, design approach 2": "钻孔灌注桩，按欧洲规范 7 设计方法 2",
  "A bored pile by the UK annex to Eurocode 7": "钻孔灌注桩，按欧洲规范 7 英国附录",
  "Length and diameter on the SZY08 site": "SZY08 场地的桩长和桩径比选",
  "Curves from a made-up site report": "由虚构的勘察报告估算曲线",
  "A Hangzhou-like site with a thick mudcake": "类似杭州的场地，泥皮较厚",
  "A made-up record of an overflow": "虚构的冒浆记录",
  "Readings computed from known curves, not measured": "由已知曲线算得的读数，非实测",
  "Made-up readings, with holds and one unloading cycle": "虚构的读数，含持荷和一次卸载",
  "Precast pile on an invented sounding": "预制桩，按虚构的静探资料",
  "A bored pile checked for 1,500 kN": "按 1500 kN 验算的钻孔灌注桩",
  "Nine piles under a rigid cap": "刚性承台下的九桩基础",
  "Two rammings in sand": "砂土中的二次夯扩",
  "A pile whose base is set by its ramming": "由夯扩参数确定扩大头的桩",
  "Cixi": "慈溪工程",
  "Made-up readings of one cell": "单个荷载箱的虚构读数",
  "Standard curves from a borehole log": "由钻孔柱状图得到的规范曲线",
  "SZY08": "SZY08 试桩",
  "SZY08 with uncertain ground and grouting": "SZY08，计入地基和注浆的不确定性",
  "SZY08 in uplift": "受上拔力的 SZY08",
};
